"""What a peak's error costs, and what tolerance= saves, on the shoulder fillet of the manual."""

import sys
import time

import axifem as ax
from axifem.mesh._refine import refined
from axifem.mesh._section import mesh_of, section_of

KT = 2.1143


def shaft(section: ax.Section) -> ax.Model:
    model = ax.Model(section, ax.Material(E=210e3, nu=0.3))
    model.fix("base", z=0)
    model.traction("end", z=1)
    return model


def finer(section: ax.Section) -> ax.Section:
    return section_of(refined(mesh_of(section)))


def drawn() -> ax.Section:
    points = [(0, 0), ax.Edge(to=(15, 0), name="base"), (15, 60), ax.Edge(to=(10, 60), fillet=2), (10, 110)]
    return ax.outline([*points, ax.Edge(to=(0, 110), name="end")])


def share() -> list[float]:
    """The unknowns, and the seconds of the solve and of the estimate."""
    model, began = shaft(finer(finer(finer(drawn())))), time.perf_counter()
    state = ax.static(model)
    solved, peak = time.perf_counter(), state.peak("principal_1")
    assert peak.error < 1e-3
    return [state.unknowns, solved - began, time.perf_counter() - solved]


def race(tolerance: float = 1e-3) -> list[float]:
    """Seconds: with tolerance=; by even refinement until the peak's error is within it; and until it is as small."""
    section, began = drawn(), time.perf_counter()
    ours = ax.static(shaft(section), tolerance=tolerance).peak("principal_1")
    error, seconds, began = ours.error, [time.perf_counter() - began], time.perf_counter()
    assert abs(ours.value / KT - 1) < tolerance
    reached = ax.static(shaft(section)).peak("principal_1").error
    for aim in tolerance, error:
        while reached > aim:
            reached = ax.static(shaft(section := finer(section))).peak("principal_1").error
        seconds.append(time.perf_counter() - began)
    return seconds


if __name__ == "__main__":
    ax.static(shaft(drawn()), tolerance=0.01).peak()  # loads the forms
    print("Answer:", *{"share": share, "race": race}[sys.argv[1]]())
