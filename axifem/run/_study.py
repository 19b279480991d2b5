"""A case on one mesh: its models, and the states that its analysis gives."""

from collections.abc import Iterator

from axifem.analysis._exact import ExactSolution
from axifem.analysis._harmonic import harmonic
from axifem.analysis._modal import modal
from axifem.analysis._schemes import GeneralizedAlpha, Newmark
from axifem.analysis._start import Start
from axifem.analysis._static import static
from axifem.analysis._transient import transient
from axifem.case._build import build_model, located, values
from axifem.case._case import Case
from axifem.case.schema._values import block
from axifem.mesh._section import Section, mesh_of
from axifem.physics._model import Model
from axifem.report._content import Summary
from axifem.runtime._ranks import total
from axifem.state._restart import read_checkpoint
from axifem.state._state import State

_SCHEMES = {"Newmark": Newmark, "GeneralizedAlpha": GeneralizedAlpha}


def section_facts(section: Section) -> Summary:
    mesh = mesh_of(section)
    r, z = zip(mesh.low.tolist(), mesh.high.tolist(), strict=True)
    names = {"boundaries": list(section.boundaries), "regions": list(section.regions)}
    return names | {"r": r, "z": z, "cells": int(total(mesh.cell_count))}


class Study:
    def __init__(self, case: Case, section: Section, *, substeps: int = 1, spare_modes: int = 0) -> None:
        """A transient takes ``substeps`` steps for each of the case's, and a modal analysis finds spare modes too."""
        self.case, self.section, self.substeps = case, section, substeps
        self.models = [build_model(case, section, n, case.tables) for n in case.wavenumbers]
        self.cells = int(total(mesh_of(section).cell_count))
        self.unknowns = max(model.unknowns for model in self.models)
        self.count = (case.count - 1) * substeps + 1
        self._spare_modes = spare_modes
        self.probes: dict[tuple, dict[str, tuple[float, float]]] = {}  # points by name, grouped by their options
        for name, probe in case.tables.get("probes", {}).items():
            options = located(section, probe)
            point = options.pop("at")
            self.probes.setdefault(tuple(options.items()), {})[name] = point
        places = [located(section, entry)["where"] for entry in case.tables.get("fix", ())]
        self.supports = {_title(where): where for where in places}
        self.exact = None
        if exact := case.tables.get("exact"):
            with exact.place.blamed():
                model = self.models[0]
                self.exact = ExactSolution(model, **values(exact, r=model.r, z=model.z, t=model.t))

    def facts(self) -> Summary:
        model = self.models[0]
        dense = all("density" in material for material in self.case.tables["material"].values())
        return section_facts(self.section) | {
            "degree": model.degree,
            "wavenumbers": self.case.wavenumbers,
            "unknowns": self.unknowns,
            "mass": model.mass if dense else None,
        }

    def states(self) -> Iterator[State]:
        options = {key: item for key, item in self.case.analysis.items() if key != "type"}
        with self.case.tables.place.blamed():
            match self.case.kind:
                case "static":
                    yield static(self.models[0], **options)
                case "transient":
                    yield from self.transient(self.start(), self.count - 1)
                case "modal":
                    options["count"] += self._spare_modes
                    modes = [mode for model in self.models for mode in modal(model, **options)]
                    yield from sorted(modes, key=lambda mode: mode.frequency)
                case "harmonic":
                    yield from harmonic(self.models[0], **options)

    def transient(self, start: Start | State | None, steps: int) -> Iterator[State]:
        analysis = self.case.analysis
        options = dict(analysis.get("scheme", {}))
        with (analysis.place / "scheme").blamed():
            scheme = _SCHEMES[options.pop("type", "Newmark")](**options)
        return transient(self.models[0], dt=analysis["dt"] / self.substeps, steps=steps, scheme=scheme, start=start)

    def preload(self) -> Model | None:
        """The model whose equilibrium is the start. One with loads of its own borrows the supports, if it has none."""
        loads = self.case.tables.get("start", {}).get("static")
        if loads is None:
            return None
        if loads is True:
            return self.models[0]
        tables = block(loads.place, [("fix", self.case.tables.get("fix", [])), *loads.items()])
        return build_model(self.case, self.section, self.case.wavenumbers[0], tables)

    def start(self) -> Start | State | None:
        if "start" not in self.case.tables:
            return None
        start, model = self.case.tables["start"], self.models[0]
        with start.place.blamed():
            if (preload := self.preload()) is not None:
                return static(preload, time=start.get("time", 0.0))
            if "exact" in start:
                assert self.exact is not None
                return self.exact.start(time=start.get("time", 0.0))
            if "checkpoint" in start:
                return read_checkpoint(start["checkpoint"], model)
            return Start(**values(start, r=model.r, z=model.z, t=model.t))


def _title(where: list[str] | tuple[float, float]) -> str:
    return "+".join(where) if isinstance(where, list) else "r={:g} z={:g}".format(*where)
