"""Forty wavenumbers at 50,000 unknowns. Usage: axifem_wavenumbers.py static|modal together|apart [COUNT]

"apart" solves a model for each wavenumber, and adds the results by hand.
"""

import math
import sys
import time

import axifem as ax

STEEL = ax.Material(E=210e9, nu=0.3, density=7850)
MODES, HALF, ANGLE = 5, 0.5, 0.3


def drum(section: ax.Section, wavenumber: int | range) -> ax.Model:
    model = ax.Model(section, STEEL, wavenumber=wavenumber)
    model.fix("bottom")
    return model


def static(section: ax.Section, wavenumbers: range, together: bool) -> float:
    if together:
        model = drum(section, wavenumbers)
        model.pressure("outer", 1e6, sector=(-HALF, HALF))
        return float(ax.static(model).displacement(1.2, 0.8, angle=ANGLE).r)
    total = 0.0
    for n in wavenumbers:
        model = drum(section, n)
        model.pressure("outer", 1e6 * (2 * math.sin(n * HALF) / n if n else HALF) / math.pi)
        total += ax.static(model).displacement(1.2, 0.8).r * math.cos(n * ANGLE)
    return total


def modal(section: ax.Section, wavenumbers: range, together: bool) -> float:
    models = [wavenumbers] if together else wavenumbers
    return sum(mode.frequency for each in models for mode in ax.modal(drum(section, each), count=MODES))


def main() -> None:
    analysis, together = {"static": static, "modal": modal}[sys.argv[1]], sys.argv[2] == "together"
    analysis(ax.rectangle(r=(1, 1.2), z=(0, 0.8), cells=(2, 8)), range(3), together)  # loads the forms
    section = ax.rectangle(r=(1, 1.2), z=(0, 0.8), cells=(32, 128))
    began = time.perf_counter()
    answer = analysis(section, range(int(sys.argv[3]) if len(sys.argv) > 3 else 40), together)
    ax.echo(f"ms a step: {1e3 * (time.perf_counter() - began)}\nAnswer: {answer}")


if __name__ == "__main__":
    main()
