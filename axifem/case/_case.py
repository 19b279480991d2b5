"""A case file, read and checked as far as it can be without a mesh."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from axifem.case import _limits
from axifem.case._heat_rules import OF_HEAT, settle_heat
from axifem.case._key_place import Place
from axifem.case._parameters import Parameters, Settings
from axifem.case._preload_rules import check_preload, has_preload
from axifem.case._runs import command_settings, settle_variations
from axifem.case._side_rules import check_side_loads, check_wavenumbers, summed
from axifem.case._toml import read_toml
from axifem.case.schema._analysis import CASE
from axifem.case.schema._heat import HEAT_CONDITIONS
from axifem.case.schema._joints import JOINTS
from axifem.case.schema._model import LOADS
from axifem.case.schema._paths import missing_file
from axifem.case.schema._values import Amount, Block, choice, read, real
from axifem.case.schema._variation import VARIATIONS
from axifem.mesh.formats import SUFFIXES
from axifem.results._quantities import QUANTITIES
from axifem.runtime._dimensions import FREQUENCY, PURE, SYSTEMS, TIME
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import digest_of


@dataclass(frozen=True)
class Case:
    path: Path
    tables: Block
    inputs: tuple[Path, ...]  # the files that it names
    fingerprint: str  # the same for two cases if one can resume the other
    parameters: dict[str, Amount]
    used: frozenset[str]  # the parameters on which the model or the analysis depends
    data: dict  # as TOML gave it
    settings: Settings  # in place of the parameters' own values

    @property
    def units(self) -> str | None:
        return self.tables.place.scope.units

    @property
    def has_many_runs(self) -> bool:
        return "sweep" in self.tables or "cases" in self.tables

    @property
    def analysis(self) -> Block:
        return self.tables["analysis"]

    @property
    def kind(self) -> str:
        return self.analysis["type"]

    @property
    def of_heat(self) -> bool:
        """Whether it solves for the temperature alone."""
        return self.kind in OF_HEAT

    @property
    def of_modes(self) -> bool:
        """Whether its states are shapes, whose size means nothing."""
        return self.kind in ("modal", "buckling", "campbell")

    @property
    def has_preload(self) -> bool:
        return has_preload(self.tables)

    @property
    def in_time(self) -> bool:
        """Whether its states are a history."""
        return "steps" in self.analysis or "times" in self.analysis

    @property
    def has_steps(self) -> bool:
        """Whether it steps through time, in its motion or its heat."""
        return "dt" in self.analysis or "dt" in self.tables.get("heat", {})

    @property
    def has_temperature(self) -> bool:
        return bool(self.tables.keys() & {"heat", "temperature"}) and not self.of_modes and self.kind != "harmonic"

    @property
    def summed(self) -> Literal["all"] | tuple[int, ...] | None:
        """The wavenumbers that it sums, if it does."""
        return summed(self.tables)

    @property
    def wavenumbers(self) -> list[int]:
        """One for each kind of state. The values of a sum are true ones, as those of wavenumber 0 are."""
        return [0] if self.summed else self.tables.get("model", {}).get("wavenumber", [0])

    @property
    def count(self) -> int:
        """How many states the analysis gives."""
        modes = self.analysis.get("count", 1) * len(self.wavenumbers) * len(self.analysis.get("speeds", [0]))
        listed = self.analysis.get("frequencies") or self.analysis.get("times", ())
        return len(listed) or self.analysis.get("steps", 0) + modes


def conditions(tables: Block) -> Iterator[tuple[str, Block]]:
    """Each support, load, joint and absorbing boundary, with the name of its call."""
    return ((kind, entry) for kind in (*LOADS, *JOINTS, "absorb") for entry in tables.get(kind, ()))


def heat_conditions(tables: Block) -> Iterator[tuple[str, Block]]:
    return ((kind, entry) for kind in HEAT_CONDITIONS for entry in tables.get("heat", {}).get(kind, ()))


def read_case(path: Path, settings: Iterable[str] = ()) -> Case:
    """``settings`` are those of the command line, each NAME=VALUE."""
    if not path.exists():
        raise AxifemError(f"{missing_file(path)} `axifem new NAME` writes a case file.")
    if path.suffix.lower() in SUFFIXES:
        raise AxifemError(
            f"{path} is a mesh or a drawing, and a run needs a case file. `axifem new NAME` writes one for it."
        )
    data, top = read_toml(path)
    stated = data.get("format")
    if isinstance(stated, int | float) and stated > _limits.FORMAT:  # first, as a later format may have other keys
        raise (top / "format").error(f"This axifem reads format {_limits.FORMAT}, not {stated}. Upgrade axifem.")
    case = _interpreted(data, top, command_settings(settings, top))
    return replace(case, fingerprint=_with_values(_fingerprint(data, case.inputs), case))


def varied(case: Case, settings: Settings) -> Case:
    """One run of a sweep, of named cases or of a tuning."""
    data = {key: item for key, item in case.data.items() if key not in ("sweep", "cases")}
    run = _interpreted(data, replace(case.tables.place, scope=Place.scope), case.settings | settings)
    return replace(run, fingerprint=_with_values(case.fingerprint, run))


def _interpreted(data: dict, top: Place, settings: Settings) -> Case:
    units = read(choice(*SYSTEMS), data["units"], top / "units") if "units" in data else None
    parameters = Parameters(data.get("parameters", {}), top, units, settings)
    tables = read(CASE, data, replace(top, scope=parameters.scope))
    used = set(parameters.used)
    for key, reader in VARIATIONS.items():
        if key in tables:
            tables[key] = read(reader, tables[key], tables.place / key)
    settle_variations(tables, settings)
    settle_heat(tables)
    amounts = {name: parameters.amount(name) for name in parameters}
    case = Case(top.path, tables, tuple(_files(tables)), "", amounts, frozenset(used), data, settings)
    check_wavenumbers(tables)
    _check_together(case)
    for check in (check_side_loads, check_preload) if case.summed else (check_preload, check_side_loads):
        check(tables)
    return case


def _with_values(fingerprint: str, case: Case) -> str:
    return (
        hashlib.sha256(json.dumps([fingerprint, case.parameters]).encode()).hexdigest()
        if case.settings
        else fingerprint
    )


def _check_together(case: Case) -> None:
    top = case.tables.place
    if "start" in case.tables and case.kind != "transient":
        raise (top / "start").error(f"Only a transient has a start. Remove it from this {case.kind} analysis.")
    if "exact" in case.tables and case.kind not in ("static", "quasistatic", "transient"):
        raise (top / "exact").error(
            "Only a static, a quasistatic or a transient analysis can be compared with one. Remove it."
        )
    if "exact" in case.tables.get("start", {}) and "exact" not in case.tables:
        raise (top / "start" / "exact").error("Give the solution to start from: [exact] with its displacement.")
    if "exact" in case.tables and "tolerance" in case.analysis:
        raise (top / "exact").error("Its norms are for the case's own mesh. Remove it, or the tolerance.")
    for line in case.tables.get("linearize", {}).values():
        if case.kind in ("buckling", "campbell"):
            raise line.place.error(f'A {case.kind} analysis gives no stress. Remove this, or use type = "static".')
        if "allowable" in line and case.kind == "modal":
            raise (line.place / "allowable").error("A mode has no size, so its stress has no limit. Remove this.")
    for probe in case.tables.get("probes", {}).values():
        if "phase" in probe and case.kind != "harmonic":
            raise (probe.place / "phase").error("Only a harmonic analysis has a phase. Remove it.")
    for call in ("plot", "animate"):
        for wish in case.tables.get(call, ()):
            _check_picture(case, call, wish)


def _check_picture(case: Case, call: str, wish: Block) -> None:
    if not case.tables.get("output", {}).get("report", True):
        raise wish.place.error("Pictures go in the report. Remove this, or report = false.")
    source, single = QUANTITIES[wish["field"]].source, case.kind in ("static", "steady")
    if case.of_heat and source not in ("temperature", "flux", "region"):
        raise (wish.place / "field").error('This analysis solves for heat alone. Draw "temperature" or "flux".')
    if case.of_heat and "scale" in wish:
        raise (wish.place / "scale").error("This analysis has no displacement to magnify. Remove this.")
    if source == "flux" and not case.of_heat:
        raise (wish.place / "field").error('Only type = "steady" or "unsteady" has this field. Draw another.')
    if source == "temperature" and not case.has_temperature:
        raise (wish.place / "field").error("The states of this case have no temperature. Draw another field.")
    if source in ("velocity", "acceleration") and case.kind != "transient":
        raise (wish.place / "field").error("Only a transient has this field. Draw the displacement instead.")
    if call == "animate" and single:
        raise wish.place.error(f"A {case.kind} state does not move. Use [[plot]].")
    if call == "animate" and case.kind in ("buckling", "campbell"):
        raise wish.place.error(f"The modes of a {case.kind} analysis cannot be animated. Use [[plot]].")
    if "angle" in wish and (call == "animate" or case.of_heat or case.kind == "buckling"):
        raise (wish.place / "angle").error("This picture cannot be cut at another angle. Remove this.")
    at, timed = wish.get("at"), case.in_time
    if isinstance(at, Amount) and at.stated and not single:
        given = case.data[call][wish.place.keys[-1]] if isinstance(case.data[call], list) else case.data[call]
        read(real(TIME if timed else PURE if case.kind == "buckling" else FREQUENCY), given["at"], wish.place / "at")
    if "at" in wish and (single or (call == "animate" and timed)):
        raise (wish.place / "at").error(f"There is no time or frequency to choose for [[{call}]] here. Remove at.")


def _files(item: object) -> Iterator[Path]:
    if isinstance(item, Path):
        yield item
    elif isinstance(item, dict | list):
        for inner in item.values() if isinstance(item, dict) else item:
            yield from _files(inner)


def _fingerprint(data: dict, inputs: tuple[Path, ...]) -> str:
    lasting = {key: item for key, item in data.items() if key not in ("format", "output", "plot", "animate")}
    lasting["analysis"] = data["analysis"] | {"steps": None}
    digest = hashlib.sha256(json.dumps(lasting).encode())
    for path in inputs:
        try:
            digest.update(str(digest_of(path)).encode())
        except OSError as error:
            raise AxifemError(f"Cannot read {path}: {error.strerror}. Check its permissions.") from None
    return digest.hexdigest()
