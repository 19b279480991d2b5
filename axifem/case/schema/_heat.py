"""The keys of ``[heat]`` and its conditions."""

from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._amplitude import amplitude
from axifem.case.schema._shared import NAME_LIST, field, keys, points
from axifem.case.schema._values import Reader
from axifem.runtime import _dimensions as d


def _varying(kind: d.Kind) -> Reader:
    """A number, a formula in r, z and t, or a table of times. A factor cannot convert a file's temperatures."""
    in_file, in_place = amplitude(() if kind is d.TEMPERATURE else (kind,)), points("times", d.TIME, kind)

    def reader(given: object, place: Place) -> object:
        if isinstance(given, dict):
            return (in_file if "file" in given else in_place)(given, place)
        named = isinstance(given, str) and given.strip().lower().endswith((".csv", ".tsv", ".txt", ".dat"))
        return (in_file if named else field(kind))(given, place)

    return reader


_ON, _TEMPERATURE = {"where": NAME_LIST}, _varying(d.TEMPERATURE)
_ENTRIES = {
    "fix": keys(_ON | {"temperature": _TEMPERATURE}),
    "convection": keys(_ON | {"h": _varying(d.CONVECTION), "ambient": _TEMPERATURE}),
    "radiation": keys(_ON | {"emissivity": _varying(d.PURE), "ambient": _TEMPERATURE}),
    "flux": keys(_ON | {"q": _varying(d.HEAT_FLUX)}),
    "source": keys({"q": _varying(d.HEAT_SOURCE)}, region=NAME_LIST),
}
HEAT_CONDITIONS = {kind: v.one_or_more(entry) for kind, entry in _ENTRIES.items()}
HISTORY = {"dt": v.positive(d.TIME), "start": v.value("rz", d.TEMPERATURE)}
HEAT = keys({}, **HEAT_CONDITIONS, **HISTORY, reference=v.real(d.TEMPERATURE), degree=v.whole(1, 4), preload=v.flag)
