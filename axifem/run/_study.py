"""A case on one mesh: its models, and the places at which they are read."""

import weakref
from typing import TYPE_CHECKING

from axifem.analysis._exact import ExactSolution
from axifem.case._build import build_model, located, values
from axifem.case._case import Case
from axifem.case._preload_rules import split_loads
from axifem.case.schema._joints import SUPPORTS
from axifem.case.schema._values import Block, block
from axifem.mesh._section import Section, mesh_of
from axifem.report._content import Summary
from axifem.results._history import Row
from axifem.results._solution import Solution
from axifem.runtime._ranks import total
from axifem.state._field import Field
from axifem.state._mode import Mode
from axifem.state._state import State, solution_of

if TYPE_CHECKING:
    from axifem.run._heating import Heating
    from axifem.state.preload._diagram import Diagram

type Result = State | Field  # what an analysis yields


def section_facts(section: Section) -> Summary:
    mesh = mesh_of(section)
    r, z = zip(mesh.low.tolist(), mesh.high.tolist(), strict=True)
    names = {"boundaries": list(section.boundaries), "regions": list(section.regions)}
    return names | {"r": r, "z": z, "cells": int(total(mesh.cell_count))}


class Study:
    def __init__(self, case: Case, section: Section, *, substeps: int = 1, spare_modes: int = 0) -> None:
        """Time takes ``substeps`` steps for each of the case's, and a modal analysis finds spare modes too."""
        self.case, self.section, self.substeps = case, section, substeps
        own, steady = split_loads(case.tables)
        self.models = [build_model(case, section, case.summed or n, own) for n in case.wavenumbers if not case.of_heat]
        self.preload_model = None if steady is None else build_model(case, section, 0, steady)
        self.preload: State | None = None  # these four are filled in as the analysis runs
        self.diagram: Diagram | None = None
        self.summed: set[int] | None = None  # the wavenumbers in any state of a sum
        self.labels = weakref.WeakKeyDictionary[State, Row]()  # the first columns of a buckling mode or a wave
        self.heating: Heating | None = None  # of the states themselves
        self.steady_heating: Heating | None = None  # of a preload, or of the loads for buckling
        if "heat" in case.tables:
            from axifem.run import _heating  # only a case with heat waits for these modules

            heating = _heating.Heating(case, section, substeps)
            self.heating, self.steady_heating = (heating, None) if case.has_temperature else (None, heating)
        self.cells = int(total(mesh_of(section).cell_count))
        if self.heating and case.of_heat:
            self.unknowns, self.degree = self.heating.problem.space.count, self.heating.problem.space.degree
        else:
            self.unknowns, self.degree = max(model.unknowns for model in self.models), self.models[0].degree
        self.count = case.count + case.analysis.get("steps", 0) * (substeps - 1)
        self.spare_modes = spare_modes
        self.probes: dict[tuple, dict[str, tuple[float, float]]] = {}  # points by name, grouped by their options
        for name, probe in case.tables.get("probes", {}).items():
            options = located(section, probe)
            point = options.pop("at")
            self.probes.setdefault(tuple(options.items()), {})[name] = point
        places = [located(section, entry)["where"] for kind in SUPPORTS for entry in case.tables.get(kind, ())]
        self.supports = {_title(where): where for where in places}
        self.exact = None
        if exact := case.tables.get("exact"):
            with exact.place.blamed():
                model = self.models[0]
                self.exact = ExactSolution(model, **values(exact, r=model.r, z=model.z, t=model.t))

    def facts(self) -> Summary:
        dense = all("density" in material for material in self.case.tables["material"].values())
        numbers = (self.case.summed or self.case.wavenumbers) if self.summed is None else sorted(self.summed)
        facts = {"degree": self.degree, "wavenumbers": numbers, "unknowns": self.unknowns}
        mass = {"mass": self.models[0].mass if dense else None} if self.models else {}
        return section_facts(self.section) | facts | mass

    @property
    def options(self) -> Block:
        """The arguments of its analysis, but for the preload."""
        analysis = self.case.analysis
        return block(analysis.place, ((key, item) for key, item in analysis.items() if key not in ("type", "preload")))

    def adopt(self, state: State) -> None:
        """From now on, tell of the mesh on which this state was solved. A tolerance may have refined it."""
        self.section, self.unknowns = state.section, state.unknowns
        self.cells = int(total(mesh_of(self.section).cell_count))
        self.degree = _a_term_of(state).problem.space.basis.degree


def _a_term_of(state: State) -> Solution:
    if type(state) is State or isinstance(state, Mode):
        return solution_of(state)
    from axifem.run._summed import mean_of

    return mean_of(state)


def _title(where: list[str] | tuple[float, float]) -> str:
    return "+".join(where) if isinstance(where, list) else "r={:g} z={:g}".format(*where)
