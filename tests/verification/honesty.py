"""The stated error of a peak beside the true one, on meshes from very coarse to fine."""

import itertools

import numpy as np
from notches import LOADS, groove_script, hyperbola_script, loaded, neuber, shoulder_script
from published import drawing

import axifem as ax

MESHES = (0.6, 1.0), (0.4, 0.5), (0.3, 0.25), (0.15, 0.1)  # the size of the cells, and of those at the root over ρ
FAMILIES = {
    "Neuber's notches, a/ρ = 1, 4 and 16": [("notch", x, 1 / x) for x in (4, 1, 16)],
    "U grooves, D/d = 1.2 to 2, ρ/d = 0.015 to 0.25": [
        ("groove", *each) for each in ((1.5, 0.1), (2, 0.5), (1.2, 0.03))
    ],
    "Fillets, D/d = 1.2 to 2, ρ/d = 0.025 to 0.2": [("fillet", *each) for each in ((1.5, 0.4), (2, 0.05), (1.2, 0.1))],
}


def errors(kind, shape, root, loads=LOADS, degrees=(1, 2, 3), meshes=MESHES):
    """Pairs of the true and the stated error. The truth is Neuber's formula, or a solution to 0.03 %."""

    def section(size, share):
        if kind == "notch":
            return drawing(hyperbola_script(shape, size, share * root), None)
        return drawing((groove_script if kind == "groove" else shoulder_script)(shape, root, size, share * root), None)

    sections, top = [section(*mesh) for mesh in meshes], {"notch": 40, "groove": shape, "fillet": 1}[kind]
    for load in loads:
        if kind == "notch":
            truths = {"principal_1": neuber(load, shape)}
        else:
            fine = ax.static(loaded(sections[1], load, top, 1), tolerance=3e-4)
            truths = {field: fine.peak(field, "notch").value for field in ("principal_1", "von_mises")}
        for each, degree in itertools.product(sections, degrees):
            state = ax.static(loaded(each, load, top, 1, degree=degree))
            for field, truth in truths.items():
                peak = state.peak(field, "notch")
                yield abs(peak.value / truth - 1), peak.error


def table():
    lines = ["| Shafts | Peaks | True error | True over stated, at most | Median |", "| --- | --: | --- | --: | --: |"]
    for name, members in FAMILIES.items():
        true, stated = np.array([pair for member in members for pair in errors(*member)]).T
        ratios, span = true / stated, f"up to {true.max():.0%}"
        lines.append(f"| {name} | {len(true)} | {span} | {ratios.max():.1f} | {np.median(ratios):.2f} |")
    return lines
