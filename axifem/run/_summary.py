"""summary.json, which is also what the report and the printed tables are made from."""

import json
from pathlib import Path

from axifem.report._content import Summary
from axifem.results._history import Column
from axifem.run._collector import Collector
from axifem.run._versions import versions
from axifem.run.analyses._kinds import ANALYSES
from axifem.runtime._files import replacing
from axifem.runtime._ranks import comm

FORMAT = 1


def summarise(collector: Collector, *, assessed: bool = True, errors: bool = True) -> Summary:
    study, history = collector.study, collector.history
    summary: Summary = {"format": FORMAT, "case": study.case.path.name, "analysis": study.case.kind}
    if study.case.units is not None:
        summary["units"] = study.case.units
    if study.case.parameters:
        summary["parameters"] = study.case.parameters
    summary["model"] = study.facts()
    if "tolerance" in study.case.analysis:
        summary["tolerance"] = study.case.analysis["tolerance"]
    analysis = ANALYSES[study.case.kind]
    summary |= analysis.results(collector)
    if assessed:
        analysis.assess(collector, summary, errors=errors or "tolerance" in summary)
    if study.exact is not None:
        summary["norms"] = {name: history.largest(Column(f"{name}_norm")) for name in ("error", "solution")}
    return summary | {"versions": versions(), "ranks": comm.size}


def write_summary(summary: Summary, path: Path) -> None:
    with replacing(path) as file:
        file.write(json.dumps(summary, indent=2, ensure_ascii=False).encode(errors="backslashreplace") + b"\n")
