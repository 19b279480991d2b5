"""The runs that a case asks for, and the settings of the command line."""

import itertools
import math
from collections.abc import Iterable
from typing import NamedTuple

from axifem.case import _limits
from axifem.case._key_place import Place
from axifem.case._parameters import Setting, Settings
from axifem.case.schema._values import Block
from axifem.runtime._errors import AxifemError


class Run(NamedTuple):
    number: int  # from 1
    name: str | None  # of its case
    settings: Settings


def runs_of(tables: Block) -> list[Run]:
    """Each named case with each combination of the sweep, whose last parameter changes fastest."""
    sweep, cases = tables.get("sweep", {}), tables.get("cases", {None: {}})
    combinations = itertools.product(cases, *sweep.values())
    return [
        Run(number, name, cases[name] | dict(zip(sweep, values, strict=True)))
        for number, (name, *values) in enumerate(combinations, start=1)
    ]


def varied_names(tables: Block) -> dict[str, Place]:
    """The parameters that differ between runs, and where that is asked for."""
    names = {name: setting.place for each in tables.get("cases", {}).values() for name, setting in each.items()}
    names |= {name: tables.place / "sweep" / name for name in tables.get("sweep", {})}
    return names | ({tables["tune"]["vary"]: tables.place / "tune" / "vary"} if "tune" in tables else {})


def command_settings(texts: Iterable[str], top: Place) -> Settings:
    settings: Settings = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals and value):
            raise AxifemError(f'--set takes NAME=VALUE, as in length=130 or "speed=3000 rpm", not {text[:60]!r}.')
        if name in settings:
            raise AxifemError(f"--set gives {name} twice. For several values, use [sweep].")
        settings[name] = Setting(value.strip("\"'"), top / "--set" / name)
    return settings


def settle_variations(tables: Block, settings: Settings) -> None:
    """A parameter that is set is neither swept nor tuned, and none is varied in two ways."""
    for key in ("sweep", "cases"):
        if key in tables and not tables[key]:
            raise (tables.place / key).error("It is empty. Fill it in, or remove it.")
    sweep, cases = tables.get("sweep", {}), tables.get("cases", {})
    tuned = [tables["tune"]["vary"]] if "tune" in tables else []
    named = {name for each in cases.values() for name in each}
    for name in [*sweep, *tuned]:
        if (name in sweep) + (name in tuned) + (name in named) > 1:
            raise varied_names(tables)[name].error(f"Vary {name} in only one of [sweep], [cases] and [tune].")
    for name in settings.keys() & sweep.keys():
        del sweep[name]
    if not sweep:
        tables.pop("sweep", None)
    if settings.keys() & set(tuned):
        del tables["tune"]
    if (count := math.prod(map(len, sweep.values())) * max(len(cases), 1)) > _limits.RUNS:
        place = tables.place / ("sweep" if sweep else "cases")
        raise place.error(f"{count:,} runs are past the limit of {_limits.RUNS:,}. Take fewer values.")
