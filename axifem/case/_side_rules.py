"""How loads that vary round the axis, and the sum of their wavenumbers, go with the rest of a case."""

from collections.abc import Iterator
from typing import Literal

from axifem.case import _limits
from axifem.case._key_place import Place
from axifem.case._preload_rules import has_preload
from axifem.case.schema._model import LOADS, side_keys
from axifem.case.schema._values import Block

_SUMMING = ("static", "quasistatic", "transient", "harmonic")
_STEADY = ("gravity", "spin")


def summed(tables: Block) -> Literal["all"] | tuple[int, ...] | None:
    """The wavenumbers that a case sums. A list of one is that wavenumber, and a modal analysis takes each by itself."""
    given = tables.get("model", {}).get("wavenumber", [0])
    if given == "all":
        return "all"
    return tuple(given) if len(given) > 1 and tables["analysis"]["type"] in _SUMMING else None


def check_wavenumbers(tables: Block) -> None:
    kind, place = tables["analysis"]["type"], tables.place / "model" / "wavenumber"
    given = tables.get("model", {}).get("wavenumber", [0])
    if kind == "buckling" and given != [0]:
        raise place.error(
            "The loads for buckling are the same all round. Remove this. To choose the waves of the modes, give "
            "wavenumbers in [analysis]."
        )
    if kind == "campbell" and (given == "all" or len(given) > 1):
        raise place.error("A Campbell diagram is for one wavenumber, which is 1 for whirl. For several, use [sweep].")
    if kind == "modal" and given == "all":
        raise place.error("Each wavenumber has modes of its own. List those that you want, as in { from = 0, to = 6 }.")
    if given != "all" and len(set(given)) < len(given):
        raise place.error("Give each wavenumber once.")
    if kind == "modal" and len(given) > _limits.WAVENUMBERS:
        raise place.error(f"Give each wavenumber once, and at most {_limits.WAVENUMBERS}.")
    if given != "all" and summed(tables) and max(given) > _limits.SUMMED:
        raise place.error(f'A sum ends at wavenumber {_limits.SUMMED:,} at most. To have it chosen, write "all".')


def check_side_loads(tables: Block) -> None:
    kind = tables["analysis"]["type"]
    if summed(tables):
        _check_sum(tables)
        return
    for place in _side_places(tables) if kind not in ("steady", "unsteady") else ():
        if kind not in _SUMMING:
            raise place.error(f"This varies round the axis, and a {kind} analysis has no use for it. Remove it.")
        raise place.error('This varies round the axis, so it needs wavenumber = "all" in [model].')


def _check_sum(tables: Block) -> None:
    top, kind = tables.place, tables["analysis"]["type"]
    if "theta" in top.scope.parameters:
        raise (top / "parameters" / "theta").error("In this case theta is the angle round the axis. Rename this.")
    for entry in (entry for name in ("contact", "bolts") for entry in tables.get(name, ())):
        raise entry.place.error(
            "This can open on one side, which couples the wavenumbers of a sum. For faces that never part, use "
            "[[bond]], or regions with no contact."
        )
    if kind == "harmonic" and (has_preload(tables) or tables.keys() & {*_STEADY}):
        raise (top / "model" / "wavenumber").error(
            "A preload, gravity or spin needs a harmonic analysis of one wavenumber. Give one, or remove those."
        )
    if "exact" in tables:
        raise (top / "exact").error("Its norms are for one wavenumber, and this case sums several. Remove it.")
    for line in tables.get("linearize", {}).values() if kind in ("transient", "quasistatic") else ():
        if line.get("category") == "secondary" and "angle" not in line:
            raise line.place.error('A range over a history is taken at one angle. Add it, as in angle = "0 deg".')


def _side_places(tables: Block) -> Iterator[Place]:
    start = tables.get("start", {})
    for loads in (tables, start["static"] if isinstance(start.get("static"), Block) else {}):
        for kind in LOADS:
            yield from (entry.place / key for entry in loads.get(kind, ()) for key in side_keys(kind, entry))
    yield from (start.place / key for key in side_keys("start", start))
