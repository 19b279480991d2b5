"""A case file, read and checked as far as it can be without a mesh."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from axifem.case import _limits
from axifem.case._toml import read_toml
from axifem.case.schema._analysis import CASE
from axifem.case.schema._model import LOADS
from axifem.case.schema._paths import missing_file
from axifem.case.schema._values import Block, read
from axifem.results._quantities import QUANTITIES
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import digest_of

MESH_SUFFIXES = (".geo", ".msh")


@dataclass(frozen=True)
class Case:
    path: Path
    tables: Block
    inputs: tuple[Path, ...]  # the files that it names
    fingerprint: str  # the same for two cases if one can resume the other

    @property
    def analysis(self) -> Block:
        return self.tables["analysis"]

    @property
    def kind(self) -> str:
        return self.analysis["type"]

    @property
    def wavenumbers(self) -> list[int]:
        return self.tables.get("model", {}).get("wavenumber", [0])

    @property
    def count(self) -> int:
        """How many states the analysis gives."""
        modes = self.analysis.get("count", 1) * len(self.wavenumbers)
        return len(self.analysis.get("frequencies", ())) or self.analysis.get("steps", 0) + modes


def conditions(tables: Block) -> Iterator[tuple[str, Block]]:
    """Each support, load and absorbing boundary, with the name of its call."""
    return ((kind, entry) for kind in (*LOADS, "absorb") for entry in tables.get(kind, ()))


def read_case(path: Path) -> Case:
    if not path.exists():
        raise AxifemError(f"{missing_file(path)} `axifem new NAME` writes a case file.")
    if path.suffix.lower() in MESH_SUFFIXES:
        raise AxifemError(f"{path} is a mesh, and a run needs a case file. `axifem new NAME` writes one for NAME.geo.")
    data, top = read_toml(path)
    stated = data.get("format")
    if isinstance(stated, int | float) and stated > _limits.FORMAT:  # first, as a later format may have other keys
        raise (top / "format").error(f"This axifem reads format {_limits.FORMAT}, not {stated}. Upgrade axifem.")
    tables = read(CASE, data, top)
    inputs = tuple(_files(tables))
    case = Case(path, tables, inputs, _fingerprint(data, inputs))
    _check_together(case)
    return case


def _check_together(case: Case) -> None:
    top, numbers = case.tables.place, case.wavenumbers
    if "start" in case.tables and case.kind != "transient":
        raise (top / "start").error(f"Only a transient has a start. Remove it from this {case.kind} analysis.")
    if len(numbers) > 1 and case.kind != "modal":
        raise (top / "model" / "wavenumber").error("Only a modal analysis takes several wavenumbers. Give one.")
    if len(set(numbers)) < len(numbers) or len(numbers) > _limits.WAVENUMBERS:
        raise (top / "model" / "wavenumber").error(f"Give each wavenumber once, and at most {_limits.WAVENUMBERS}.")
    if "exact" in case.tables and case.kind not in ("static", "transient"):
        raise (top / "exact").error("Only a static or a transient analysis can be compared with one. Remove it.")
    if "exact" in case.tables.get("start", {}) and "exact" not in case.tables:
        raise (top / "start" / "exact").error("Give the solution to start from: [exact] with its displacement.")
    for probe in case.tables.get("probes", {}).values():
        if "phase" in probe and case.kind != "harmonic":
            raise (probe.place / "phase").error("Only a harmonic analysis has a phase. Remove it.")
    for call in ("plot", "animate"):
        for wish in case.tables.get(call, ()):
            _check_picture(case, call, wish)


def _check_picture(case: Case, call: str, wish: Block) -> None:
    if not case.tables.get("output", {}).get("report", True):
        raise wish.place.error("Pictures go in the report. Remove this, or report = false.")
    if QUANTITIES[wish["field"]].source in ("velocity", "acceleration") and case.kind != "transient":
        raise (wish.place / "field").error("Only a transient has this field. Draw the displacement instead.")
    if call == "animate" and case.kind == "static":
        raise wish.place.error("A static state does not move. Use [[plot]].")
    if "at" in wish and (case.kind == "static" or (call, case.kind) == ("animate", "transient")):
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
