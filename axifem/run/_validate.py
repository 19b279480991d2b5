"""All that can be refused without solving."""

import re

import numpy as np

from axifem.algebra._free import FreeMotions
from axifem.algebra._operators import Operators
from axifem.analysis._checks import check
from axifem.analysis._equilibrium import check_balance
from axifem.analysis._harmonic import harmonic
from axifem.case._case import Case, conditions
from axifem.case._runs import runs_of, varied_names
from axifem.mesh._locate import locate
from axifem.mesh._section import mesh_of
from axifem.physics._model import Model
from axifem.run._study import Study
from axifem.runtime._errors import warn


def warn_of_idle_parameters(case: Case) -> None:
    """One that is varied, but that nothing uses, would give the same result each time."""
    settings = [setting.given for run in runs_of(case.tables) for setting in run.settings.values()]
    places = {name: setting.place for name, setting in case.settings.items()} | varied_names(case.tables)
    words = set(re.findall(r"\w+", repr([case.data.get("tune", {}).get("target"), *filter(_is_text, settings)])))
    words |= {word for _, entry in conditions(case.tables) for word in entry.get("where", ())}
    for name, place in places.items():
        if name not in case.used and name not in words:
            warn(f'{place}: No value of the case uses {name}, so it changes nothing. Write "{name}" where it belongs.')


def _is_text(given: object) -> bool:
    return isinstance(given, str)


def check_gauges(study: Study) -> None:
    """Probes and lines must lie in the body. A run would find that out only after its first solve."""
    mesh, tables = mesh_of(study.section), study.case.tables
    for options, points in study.probes.items():
        region, groups = dict(options).get("region"), np.full(mesh.cell_count, -1)
        groups[mesh.cells(region)] = 0
        for name, point in points.items():
            with (tables.place / "probes" / name).blamed():
                locate(mesh, np.array([point]), groups, f"the region {region!r}" if region else "the body")
    for line in tables.get("linearize", {}).values():
        with line.place.blamed():
            for count in (2, 101):  # the ends first, as they make the clearer message
                locate(mesh, np.linspace(line["start"], line["end"], count))


def check_analysis(study: Study) -> None:
    """What the analysis itself would refuse or warn of when it begins."""
    case = study.case
    with case.tables.place.blamed():
        match case.kind:
            case "static":
                _check_static(study.models[0], case.analysis.get("time", 0.0))
            case "transient":
                if (preload := study.preload()) is not None:
                    _check_static(preload, case.tables["start"].get("time", 0.0))
                study.transient(None if preload else study.start(), study.count - 1)
            case "modal":
                for model in study.models:
                    check(model, "modal")
                    if case.analysis["count"] > model.unknowns:
                        raise (case.analysis.place / "count").error(f"There are only {model.unknowns} modes.")
            case "harmonic":
                harmonic(study.models[0], case.analysis["frequencies"])


def _check_static(model: Model, time: float) -> None:
    operators = Operators(problem := check(model, "static"))
    problem.supports.displacement(time)
    for block in filter(operators.excited, operators.blocks):
        check_balance(operators, block, FreeMotions(block), time, problem.factors(time))
