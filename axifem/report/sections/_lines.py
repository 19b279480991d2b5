"""Each line through the wall: where it lies, and the stress along it."""

import math
from collections.abc import Iterator

import numpy as np

from axifem.pictures._close_up import CloseUp
from axifem.pictures._scene import INK
from axifem.report import _views
from axifem.report._answer import EQUIVALENTS
from axifem.report._charts import COLOURS, chart, finished
from axifem.report._content import Profile
from axifem.report._html import Markup, figure, side_by_side
from axifem.report._wording import degrees, headed
from axifem.report.sections._report import Report
from axifem.results._principal import tresca
from axifem.results._quantities import QUANTITIES
from axifem.results._tensors import largest_von_mises

_MOST = 24
_COMPONENTS = ("through the wall", "meridional", "hoop", "shear", "shear, wall–hoop", "shear, meridian–hoop")


def lines(report: Report) -> Iterator[Markup]:
    profiles = report.content.profiles
    if not profiles or not report.is_stressed:
        return
    close_up = CloseUp(report.content.main)
    yield report.heading("Stress through the wall" + f", on the first {_MOST} lines" * (len(profiles) > _MOST))
    for name, profile in list(profiles.items())[:_MOST]:
        line = report.case.tables["linearize"][name]
        field = line.get("equivalent", "von_mises")
        seen = close_up if profile.angle is None else CloseUp(report.at_angle(profile.angle))
        when = report.when + ("" if profile.angle is None else f" at θ = {degrees(profile.angle)}")
        place = seen.of_line(QUANTITIES[field], np.array(profile.ends), _views.labels_for(field, report.case))
        words = f"{name}: the stress{when}, and in dashes its linear part by the {line.get('rule', 'plain')} rule."
        where = figure(place, f"{name}: the line, which runs from the dot.")
        yield side_by_side([where, figure(_plot(report, profile, field), words)], "pair")


def in_line_axes(stress: np.ndarray, along: np.ndarray) -> np.ndarray:
    """(..., 6) components in the axes: along the line, across it in the section, and hoop."""
    (c, s), (rr, zz, tt, rz, rt, zt) = along / np.linalg.norm(along), np.moveaxis(stress, -1, 0)
    normal, meridional = c * c * rr + s * s * zz + 2 * c * s * rz, s * s * rr + c * c * zz - 2 * c * s * rz
    shear = c * s * (zz - rr) + (c * c - s * s) * rz
    return np.stack([normal, meridional, tt, shear, c * rt + s * zt, c * zt - s * rt], axis=-1)


def _plot(report: Report, profile: Profile, field: str) -> bytes:
    labels, n = _views.labels_for(field, report.case), report.content.main.wavenumber * (profile.angle is None)
    share = np.linspace(0, 1, len(profile.stress))
    both = np.array([profile.stress, np.column_stack([1 - share, share]) @ profile.linear])
    sizes = (tresca if field == "tresca" else largest_von_mises)(both, n)
    if np.iscomplexobj(both):  # at the phase of the largest component
        both = (both * np.exp(-1j * np.angle(both.flat[np.abs(both).argmax()]))).real
    turned = np.moveaxis(in_line_axes(both, np.diff(profile.ends, axis=0)[0]), -1, 0)
    curves = [*zip(_COMPONENTS, turned, COLOURS, strict=False), (EQUIVALENTS[field], sizes, INK)]
    with chart(height=4.4) as axes:
        distance = share * math.dist(*profile.ends)
        for words, (whole, linear), colour in curves:
            if np.abs(whole).max() > 1e-4 * sizes.max():
                axes.plot(distance, whole, color=colour, linewidth=1.6, label=words)
                axes.plot(distance, linear, color=colour, linewidth=1, dashes=(4, 3))
        return finished(axes, headed("distance from the start", labels.length), headed("stress", labels.value))
