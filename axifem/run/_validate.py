"""All that can be refused without solving."""

import re

import numpy as np

from axifem.case._build import located
from axifem.case._case import Case, conditions
from axifem.case._runs import runs_of, varied_names
from axifem.mesh._locate import locate
from axifem.mesh._section import mesh_of
from axifem.report._content import Ends
from axifem.results._wall import far_side
from axifem.run._study import Study
from axifem.runtime._errors import AxifemError, warn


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
    _warn_of_probes_on_cuts(study)
    for name, ends in line_ends(study).items():
        with tables["linearize"][name].place.blamed():
            for count in (2, 101):  # the ends first, as they make the clearer message
                locate(mesh, np.linspace(*ends, count))


def _warn_of_probes_on_cuts(study: Study) -> None:
    """A probe's region chooses the side of its stress, but not that of its displacement."""
    mesh, tables = mesh_of(study.section), study.case.tables

    def lies_in(point: tuple[float, float], regions: list[str]) -> bool:
        groups = np.full(mesh.cell_count, -1)
        groups[mesh.cells(regions)] = 0
        try:
            locate(mesh, np.array([point]), groups)
        except AxifemError:
            return False
        return True

    for entry in tables.get("contact", ()) if study.models else ():
        sides = [located(study.section, entry)[side] for side in "ab"]
        if all(name in mesh.regions for names in sides for name in names):
            for name, probe in tables.get("probes", {}).items():
                if all(lies_in(probe["at"], names) for names in sides):
                    warn(
                        f"{tables.place / 'probes' / name}: This lies on a contact, whose two faces move apart, so "
                        "its displacement may be that of either. Move it a little way into one part."
                    )


def line_ends(study: Study) -> dict[str, Ends]:
    """A line that is given no end runs to the other side of the wall."""
    found, mesh = {}, mesh_of(study.section)
    for name, line in study.case.tables.get("linearize", {}).items():
        with line.place.blamed():
            found[name] = line["start"], line["end"] if "end" in line else far_side(mesh, line["start"])
    return found
