"""The keys of a line through the wall, and the limits on its stresses."""

from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._shared import ANGLE, POINT, keys
from axifem.case.schema._values import Block
from axifem.runtime import _dimensions as d
from axifem.runtime._errors import AxifemError

# For each category, the stresses that are limited, with their limits in multiples of the allowable stress.
LIMITS = {
    "general": {"membrane": 1.0, "membrane_plus_bending": 1.5},
    "local": {"membrane": 1.5, "membrane_plus_bending": 1.5},
    "secondary": {"range": 3.0},
}
_ARGUMENTS = ("start", "end", "rule", "curvature_radius")
_KEYS = keys(
    {"start": POINT},
    end=POINT,
    rule=v.choice("plain", "ASME", "weighted"),
    curvature_radius=v.real(d.LENGTH),
    angle=ANGLE,
    allowable=v.positive(d.STRESS),
    category=v.choice(*LIMITS),
    equivalent=v.choice("von_mises", "tresca"),
)


def read_line(given: object, place: Place) -> Block:
    line = _KEYS(given, place)
    if "allowable" in line and "category" not in line:
        raise AxifemError(
            'The limits depend on what causes the stress, which only you can tell. Add category = "general", "local" '
            'or "secondary".'
        )
    if "allowable" not in line and (idle := line.keys() & {"category", "equivalent"}):
        raise AxifemError(f"{min(idle)} is for a check against limits. Add the allowable stress, as allowable.")
    if "curvature_radius" in line and line.get("rule") != "weighted":
        raise AxifemError('Only the weighted rule uses curvature_radius. Remove it, or add rule = "weighted".')
    return line


def arguments_of(line: Block) -> Block:
    """Those of ``state.linearize``, but for the angle."""
    return v.block(line.place, ((key, line[key]) for key in _ARGUMENTS if key in line))
