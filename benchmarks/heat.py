"""Time a history of heat at 100,000 nodes, with its stress at each of 200 steps, beside NGSolve."""

import argparse
from collections.abc import Iterator

from measure import agree, once, peer, python, side_by_side

OURS, THEIRS, CELLS, STEPS = "benchmarks/axifem_heat.py", "benchmarks/ngsolve_heat.py", 158, 200


def heat(args: argparse.Namespace) -> Iterator[tuple[str, str, str]]:
    once(python(OURS, 40, 4))
    commands = {
        "axifem, 1 rank": python(OURS, CELLS, STEPS),
        "axifem, 2 ranks": python(OURS, CELLS, STEPS, ranks=2),
        "NGSolve, 1 thread": peer(THEIRS, CELLS, STEPS, 1),
        "NGSolve, 2 threads": peer(THEIRS, CELLS, STEPS, 2),
    }
    agree(runs := side_by_side(commands, args.repeats), 1e-3)
    best = [min((n for n in runs if n.startswith(side)), key=lambda n: runs[n].seconds) for side in ("axifem", "NG")]
    ours, theirs = (runs[name].seconds for name in best)
    source = "; ".join(f"{name}: {runs[name].seconds:.3g} s" for name in best)
    yield "A thermal shock with its stress at 200 steps: speed over NGSolve", f"{theirs / ours:.1f} ×", source
