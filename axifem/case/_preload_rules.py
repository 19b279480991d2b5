"""Which of a case's loads are its preload, and how that goes with each analysis."""

from collections.abc import Iterator

from axifem.case import _limits
from axifem.case.formulas._terms import depends_on
from axifem.case.schema._joints import JOINTS
from axifem.case.schema._model import LOADS, side_keys
from axifem.case.schema._values import Block, block

PRELOADED = ("modal", "harmonic", "buckling", "campbell")
_OPENING = ("contact", "bolts")
_COMPONENTS = ("r", "z", "theta")
_ACTIVE = {"harmonic": "oscillate", "buckling": "the factor is to scale"}  # what the other loads do


def has_preload(tables: Block) -> bool:
    entries = (*_entries(tables), *_heat(tables))
    return tables["analysis"].get("preload", False) or any(entry.get("preload") for _, entry in entries)


def heat_is_preload(tables: Block) -> bool:
    return _is_preload(tables, tables["heat"])


def split_loads(tables: Block) -> tuple[Block, Block | None]:
    """The tables of the analysis itself, and those of its preload. Every support holds in both."""
    if not has_preload(tables):
        return tables, None
    own = block(tables.place, ((key, item) for key, item in tables.items() if key not in (*LOADS, *_OPENING)))
    steady = block(tables.place, ((key, tables[key]) for key in JOINTS if key in tables))
    for kind, entry in _entries(tables):
        acting, other = (steady, own) if _is_preload(tables, entry) else (own, steady)
        acting.setdefault(kind, []).append(entry)
        if kind == "fix":
            held = [("where", entry["where"]), *((key, 0.0) for key in _COMPONENTS if key in entry)]
            other.setdefault(kind, []).append(block(entry.place, held))
    return own, steady


def check_preload(tables: Block) -> None:
    analysis, kind = tables["analysis"], tables["analysis"]["type"]
    if kind not in PRELOADED:
        released = tables.get("start", {}).get("static")
        for _, entry in (*_entries(tables), *_heat(tables), *_entries(released if isinstance(released, Block) else {})):
            if "preload" in entry:
                raise (entry.place / "preload").error(
                    "Only a modal, a harmonic, a buckling or a campbell analysis has a preload. Remove this."
                )
        return
    loads = [(name, entry) for name, entry in _entries(tables) if name != "fix" or any(map(entry.get, _COMPONENTS))]
    loads += _heat(tables)
    for name, entry in loads:
        _check_load(tables, name, entry)
    steady = [entry for _, entry in loads if _is_preload(tables, entry)]
    joints = [entry for name in _OPENING for entry in tables.get(name, ())]
    if kind in _ACTIVE and steady and len(steady) == len(loads):
        raise analysis.place.error(
            f"Every load is in the preload, which stays as it is. Write preload = false in those that {_ACTIVE[kind]}."
        )
    if kind == "buckling" and not loads:
        raise analysis.place.error("There is no load to find a factor on. Add one, such as a [[pressure]].")
    if kind == "campbell" and len(analysis["speeds"]) * analysis["count"] > _limits.WAVES_IN_ALL:
        raise analysis.place.error(f"The speeds times count pass the limit of {_limits.WAVES_IN_ALL:,}. Take fewer.")
    if not has_preload(tables):
        for entry in joints:
            others = f", and preload = false to the loads that {_ACTIVE[kind]}" if kind in _ACTIVE else ""
            raise entry.place.error(
                f"This can open, so a {kind} analysis must know how it stands. Add preload = true to [analysis]"
                f"{others}. For faces that never part, use [[bond]], or regions with no contact."
            )
    elif "tolerance" in analysis:
        raise (analysis.place / "tolerance").error(
            "This would refine the mesh for the modes, but not for the preload. Remove it, and run with --converge."
        )
    elif analysis.get("preload") and not steady and not joints:
        raise (analysis.place / "preload").error("The case has no load, contact or bolts for a preload. Remove this.")
    for line in tables.get("linearize", {}).values() if kind == "harmonic" and has_preload(tables) else ():
        if line.get("category") in ("general", "local"):
            raise (line.place / "category").error(
                'This check would leave out the stress of the preload. Check that with type = "static", and the range '
                'of the vibration with category = "secondary".'
            )


def _check_load(tables: Block, name: str, entry: Block) -> None:
    kind, steady = tables["analysis"]["type"], _is_preload(tables, entry)
    if name == "spin" and kind == "campbell":
        raise entry.place.error("A campbell analysis spins the body itself, at each of its speeds. Remove this.")
    if name == "heat" and (steady or kind == "buckling"):
        return  # its conditions are taken at t = 0
    if steady or kind == "buckling":
        for key, item in entry.items():
            if key == "amplitude" or depends_on(item, "t"):
                what = "A preload" if steady else "A load for buckling"
                raise (entry.place / key).error(f"{what} is steady. Give its value with no amplitude and no t.")
            if key in side_keys(name, entry):
                raise (entry.place / key).error(
                    "A load that varies round the axis joins the wavenumbers, so it can be no preload and no load for "
                    "buckling. Use its largest value all round."
                )
    elif kind == "campbell" or name == "heat" or _needs_wavenumber_0(tables, name, entry):
        marked = "preload = true to this load" if kind == "harmonic" else "preload = true to [analysis]"
        whirl = ' For the whirl of a rotor, use type = "campbell".' * (name == "spin")
        raise entry.place.error(
            f"A steady load acts on a {kind} analysis only as its preload. Add {marked}, or remove the load.{whirl}"
        )


def _needs_wavenumber_0(tables: Block, name: str, entry: Block) -> bool:
    """Whether the analysis itself could not take this load."""
    if tables["analysis"]["type"] == "harmonic":
        return name in ("spin", "gravity")
    highest = max(tables.get("model", {}).get("wavenumber", [0]))
    ring = name == "force" and (highest > 1 or entry.get("z") or entry.get("torque"))
    return bool(highest and (ring or name in ("spin", "gravity", "end_cap")))


def _is_preload(tables: Block, entry: Block) -> bool:
    return entry.get("preload", tables["analysis"].get("preload", False))


def _entries(tables: dict) -> Iterator[tuple[str, Block]]:
    return ((kind, entry) for kind in LOADS for entry in tables.get(kind, ()))


def _heat(tables: Block) -> list[tuple[str, Block]]:
    """The steady temperature is one more load."""
    return [("heat", tables["heat"])] if "heat" in tables else []
