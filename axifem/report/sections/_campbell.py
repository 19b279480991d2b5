"""The Campbell diagram."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from axifem.report._html import Markup, figure
from axifem.report.sections._report import Report


def campbell(report: Report) -> Iterator[Markup]:
    summary = report.summary
    if len(summary.get("speeds", ())) < 2:
        return
    from axifem.pictures._campbell import draw_diagram  # it brings the solver with it
    from axifem.results._branches import Branch

    (n,), branches = summary["model"]["wavenumbers"], dict[int, Branch]()
    for speed, modes in zip(summary["speeds"], summary["modes"], strict=True):
        for mode in modes:
            branch = branches.setdefault(mode["branch"], Branch([], [], []))
            branch.speeds.append(speed)
            branch.frequencies.append(mode["frequency"] * (1 if mode["forward"] or not n else -1))
    critical = [(each["speed"], each["order"]) for each in summary["critical_speeds"]]
    with tempfile.TemporaryDirectory(prefix="axifem-") as scratch:
        draw_diagram(path := Path(scratch, "diagram.svg"), list(branches.values()), n, summary["orders"], critical)
        picture = path.read_bytes()
    yield report.heading("Campbell diagram")
    yield figure(picture, "The grey lines are the engine orders. A critical speed is where a wave meets one, in rpm.")
