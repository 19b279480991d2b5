"""Time forty wavenumbers together beside forty models, and wind on a tank beside a 3D model in NGSolve.

The programs time themselves, without their start-up.
"""

import argparse
from collections.abc import Iterator

from measure import agree, once, peer, python, side_by_side

MANY, OURS, THEIRS = (f"benchmarks/{name}.py" for name in ("axifem_wavenumbers", "axifem_tank", "ngsolve_tank"))


def forty(analysis: str, repeats: int) -> Iterator[tuple[str, str, str]]:
    commands = {
        f"{analysis}, separate models": python(MANY, analysis, "apart"),
        f"{analysis}, 1 rank": python(MANY, analysis, "together"),
        f"{analysis}, 2 ranks": python(MANY, analysis, "together", ranks=2),
    }
    runs = side_by_side(commands, repeats)
    apart, one, two = runs.values()
    agree(runs, 1e-9)
    title = f"40 wavenumbers at 50,000 unknowns, {analysis}"
    yield (
        f"{title}: time over that of 40 models",
        f"{one.step / apart.step:.2f}",
        f"{one.step:.3g} s and {apart.step:.3g} s",
    )
    yield f"{title}: speed on 2 ranks over 1", f"{one.step / two.step:.1f} ×", f"{two.step:.3g} s and {one.step:.3g} s"
    yield f"{title}: peak memory", f"{one.megabytes:.0f} MB", f"one model at a time: {apart.megabytes:.0f} MB"


def tank(repeats: int) -> Iterator[tuple[str, str, str]]:
    """Each has the quickest mesh that we found whose four results are within 0.1 % of those of a far finer one."""
    commands = {
        "axifem": python(OURS, 2, 68),
        "NGSolve, 1 thread": peer(THEIRS, 4, 10, 6, 1),
        "NGSolve, 2 threads": peer(THEIRS, 4, 10, 6, 2),
    }
    runs = side_by_side(commands, repeats)
    agree({"a far finer mesh": once(python(OURS, 4, 400))} | runs, 1e-3)
    ours, best = runs["axifem"], min(list(runs)[1:], key=lambda name: runs[name].step)
    source = f"axifem, 1 rank: {1e3 * ours.step:.0f} ms; {best}: {1e3 * runs[best].step:.0f} ms"
    yield (
        "Wind on a tank, without the start-up: speed over NGSolve in 3D",
        f"{runs[best].step / ours.step:.0f} ×",
        source,
    )


def side_loads(args: argparse.Namespace) -> Iterator[tuple[str, str, str]]:
    """The long runs are made once each, whatever ``repeats`` is."""
    yield from forty("static", 1)
    yield from forty("modal", 1)
    yield from tank(args.repeats)
