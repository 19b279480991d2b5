"""NAFEMS's rounded punch with friction, at 100,000 unknowns: beside a linear solve of its mesh, and beside CalculiX."""

import argparse
import math
import sys
import tempfile
from collections.abc import Iterator

from measure import once, python, side_by_side


def contact(args: argparse.Namespace) -> Iterator[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        once(python("benchmarks/punch_mesh.py", folder))
        ours = {way: python("benchmarks/axifem_punch.py", folder, way) for way in ("contact", "linear")}
        once(ours["linear"])
        joined, linear = side_by_side(ours, args.repeats).values()
        (peer,) = side_by_side({"CalculiX": python("benchmarks/calculix_punch.py", folder)}, 1).values()
    if not math.isclose(joined.answer[0], peer.answer[0], rel_tol=5e-3):
        sys.exit(f"The answers differ: {joined.answer} and {peer.answer}")
    times = f"{joined.step:.2f} s and {linear.step:.2f} s, without the start-up"
    yield "The punch with friction: time over a linear solve's", f"{joined.step / linear.step:.1f}", times
    times = f"axifem, 1 rank: {joined.seconds:.3g} s; CalculiX, 2 threads: {peer.seconds:.3g} s"
    yield "The punch with friction: speed over CalculiX", f"{peer.seconds / joined.seconds:.1f} ×", times
