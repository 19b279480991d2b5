"""What was solved."""

from collections.abc import Iterator

from axifem.report._content import Drawn
from axifem.report._diagram import model_pictures, plans
from axifem.report._html import Markup, figure, side_by_side, table
from axifem.report._model_tables import conditions_table, facts_table, lines_table, parameters_table
from axifem.report.sections._report import Report


def drawing(drawn: Drawn, caption: str) -> Iterator[Markup]:
    """The pictures of a model, and the tables of what they show."""
    whole, details = model_pictures(drawn)
    yield figure(whole, caption)
    closer = [figure(picture, f"Detail {name}.") for name, picture in details.items()]
    above = [figure(picture, "Seen from +z, where and when the load is largest.") for picture in plans(drawn)]
    yield side_by_side([*closer, *above], "many")
    yield table(conditions_table(drawn.case))
    yield table(lines_table(drawn.case, drawn.lines))


def model(report: Report) -> Iterator[Markup]:
    case, content = report.case, report.content
    assert content.grid is not None
    lines = {name: profile.ends for name, profile in content.profiles.items()}
    mesh = ", with the mesh that the tolerance led to" * ("tolerance" in case.analysis)
    yield report.heading("Model")
    yield from drawing(Drawn(case, content.grid, lines), f"Half of the cross-section, undeformed{mesh}.")
    tables = facts_table(report.summary["model"], case.units), parameters_table(case)
    yield side_by_side(map(table, tables))
