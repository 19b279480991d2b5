"""The contour pictures and animations of a report."""

import gc
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from axifem.case._case import Case
from axifem.case._result_kinds import unit_in_a_mode, unit_of
from axifem.pictures import _draw, _spiral
from axifem.pictures._captions import Labels
from axifem.report._content import Content, Summary
from axifem.report._html import Markup, figure
from axifem.report._wording import numeral
from axifem.results._fields import Fields
from axifem.results._quantities import QUANTITIES


def labels_for(field: str, case: Case) -> Labels:
    source = QUANTITIES[field].source
    units = None if case.kind == "buckling" else case.units  # its size is arbitrary
    unit = (unit_in_a_mode if case.of_modes else unit_of)("strain_rr" if source == "strain" else source, units)
    return Labels(unit, unit_of("r", case.units), unit_of("time", case.units))


def contours(content: Content, when: str, *, stressed: bool) -> Iterator[Markup]:
    """The stress, the motion and the heat of the main state, flat and revolved."""
    fields = content.main
    twisted = not fields.wavenumber and not fields.around and np.abs(fields.displacement).max(axis=0).argmax() == 2
    usual = ["flux"] if content.case.of_heat else [*["von_mises"] * stressed, "u_theta" if twisted else "displacement"]
    for field in (*["temperature"] * ("heat" in content.case.tables and content.case.has_temperature), *usual):
        for revolve in (False,) if content.case.of_modes else (False, True):
            yield _view(fields, field, when, content, revolve=revolve)


def shapes(content: Content, summary: Summary) -> Iterator[Markup]:
    """Each of the lowest modes on the revolved body."""
    for number, fields in content.shapes.items():
        size = (
            f"factor {numeral(summary['factors'][number - 1])}"
            if "factors" in summary
            else f"{numeral(fields.frequency)} Hz"
        )
        caption = f"Mode {number}: {size}, n = {fields.wavenumber}"
        if "speeds" in summary and fields.wavenumber:
            caption += ", forward" if summary["modes"][-1][number - 1]["forward"] else ", backward"
        yield figure(_drawn(fields, "displacement", ".png", "auto", True, content), caption)


def wishes(content: Content) -> Iterator[Markup]:
    """Those that the case asks for."""
    case = content.case
    for call, suffix in (("plot", ".png"), ("animate", ".gif")):
        for wish in case.tables.get(call, ()):
            fields = content.nearest.get(wish.get("at"), content.main)
            source = (content.frames or fields) if call == "animate" else fields
            options = {key: wish[key] for key in ("scale", "revolve", "angle") if key in wish}
            yield _view(source, wish["field"], "", content, suffix, **options)


def _view(
    source: Fields | list[Fields],
    field: str,
    when: str,
    content: Content,
    suffix: str = ".png",
    *,
    scale: float | str = "auto",
    revolve: bool = False,
    angle: float | None = None,
) -> Markup:
    body = "on the revolved body, with a quarter cut away" if revolve else "on the section"
    return figure(
        _drawn(source, field, suffix, scale, revolve, content, angle), f"{QUANTITIES[field].words}{when}, {body}."
    )


def _drawn(
    source: Fields | list[Fields],
    field: str,
    suffix: str,
    scale: float | str,
    revolve: bool,
    content: Content,
    angle: float | None = None,
) -> bytes:
    labels = labels_for(field, content.case)
    scale = 0 if content.case.of_heat else scale
    frames = source if isinstance(source, list) else [source]
    with tempfile.TemporaryDirectory(prefix="axifem-") as scratch:
        path = Path(scratch, f"picture{suffix}")
        if suffix == ".gif":
            _draw.animate(frames, field, path, scale=scale, revolve=revolve, labels=labels)
        elif content.case.kind == "buckling" and np.iscomplexobj(frames[0].displacement):
            _spiral.plot(frames[0], field, path, scale=scale, revolve=revolve, labels=labels)
        else:
            _draw.plot(frames[0], field, path, scale=scale, revolve=revolve, labels=labels, angle=angle)
        gc.collect()  # a picture leaves tens of megabytes in cycles
        return path.read_bytes()
