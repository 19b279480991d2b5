"""The keys of the joints: how parts meet each other and the ground."""

import math

from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._shared import NAME_LIST, keys
from axifem.case.schema._values import Reader
from axifem.runtime import _dimensions as d

_ON, _BETWEEN = {"where": NAME_LIST}, {"a": NAME_LIST, "b": NAME_LIST}


def _spring(kind: d.Kind) -> Reader:
    """A stiffness, which may be infinite."""

    def reader(given: object, place: Place) -> object:
        rigid = given == math.inf or (given in ("inf", "rigid") and given not in place.scope.parameters)
        return math.inf if rigid else v.real(kind)(given, place)

    return reader


_ENTRIES = {
    "contact": keys(_BETWEEN, interference=v.real(d.LENGTH), friction=v.number),
    "bond": keys(_BETWEEN),
    "bolts": keys({"head": NAME_LIST, "nut": NAME_LIST, "stiffness": v.real(d.STIFFNESS), "preload": v.real(d.FORCE)}),
    "slide": keys(_ON),
    "keep_plane": keys(_ON),
    "foundation": keys(_ON, normal=v.real(d.FORCE_PER_VOLUME), tangential=v.real(d.FORCE_PER_VOLUME)),
    "bearing": keys(_ON, side=_spring(d.STIFFNESS), axial=_spring(d.STIFFNESS), tilt=_spring(d.TILT_STIFFNESS)),
    "attach": keys(_ON, mass=v.real(d.MASS), polar=v.real(d.INERTIA), diametral=v.real(d.INERTIA)),
}
JOINTS = {kind: v.one_or_more(entry) for kind, entry in _ENTRIES.items()}
SIDES = {"contact": ("a", "b"), "bond": ("a", "b"), "bolts": ("head", "nut")}  # of those that join two parts
SUPPORTS = ("fix", "slide", "foundation", "bearing")  # those that have a reaction


def joint_title(kind: str, entry: v.Block) -> str:
    """Its name among the results."""
    return "/".join("+".join(entry[side]) for side in SIDES[kind])
