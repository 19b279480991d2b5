"""The keys of the materials."""

from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._shared import keys, points
from axifem.case.schema._values import Block, Reader
from axifem.runtime import _dimensions as d
from axifem.runtime._errors import AxifemError

_ORTHOTROPIC = {
    **dict.fromkeys(("E_r", "E_z", "E_t"), v.real(d.STRESS)),
    **dict.fromkeys(("nu_rz", "nu_rt", "nu_zt"), v.number),
    **dict.fromkeys(("G_rz", "G_rt", "G_zt"), v.real(d.STRESS)),
}


def _property(kind: d.Kind, variables: str = "rz") -> Reader:
    """A value, or a table of values at temperatures."""
    value, table = v.value(variables, kind), points("temperatures", d.TEMPERATURE, kind)
    return lambda given, place: (table if isinstance(given, dict) else value)(given, place)


_SHARED = {
    "density": v.value("rz", d.DENSITY),
    "loss_factor": v.number,
    "conductivity": _property(d.CONDUCTIVITY),
    "specific_heat": _property(d.SPECIFIC_HEAT),
}
_ISOTROPIC = {"nu": v.number, "E": _property(d.STRESS), "expansion": _property(d.EXPANSION, ""), **_SHARED}


def _material(given: object, place: Place) -> Block:
    if isinstance(given, dict) and given.keys() & _ORTHOTROPIC.keys():
        expansion = v.real(d.EXPANSION)
        if isinstance(given.get("expansion"), list):
            expansion = v.row(expansion, 3, "[12e-6, 1e-6, 12e-6]")
        return keys(_ORTHOTROPIC, expansion=expansion, **_SHARED)(given, place)
    return keys({}, **_ISOTROPIC)(given, place)


def read_materials(given: object, place: Place) -> dict[str | None, Block]:
    """By region, or under None for the whole section."""
    tables = [_is_region(key, item) for key, item in given.items()] if isinstance(given, dict) else []
    if not any(tables):
        return {None: _material(given, place)}
    if not all(tables):
        raise AxifemError("Give either one [material], or one [material.NAME] for each region, but not both.")
    return dict(v.by_name(_material)(given, place))


def _is_region(key: str, item: object) -> bool:
    """A region may be called E, and E may be a table."""
    return isinstance(item, dict) and (key not in _ISOTROPIC or bool(item.keys() & {*_ISOTROPIC, *_ORTHOTROPIC}))
