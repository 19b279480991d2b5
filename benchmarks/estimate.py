"""The rows for a peak's error and for tolerance=."""

import argparse
from collections.abc import Iterator

from measure import once, python


def estimate(args: argparse.Namespace) -> Iterator[tuple[str, str, str]]:
    unknowns, solve, extra = once(python("benchmarks/axifem_estimate.py", "share")).answer
    source = f"{extra:.2f} s and {solve:.2f} s, at {unknowns:,.0f} unknowns"
    yield "A peak with its error, over the static solve", f"{extra / solve:.2f}", source
    ours, *even = once(python("benchmarks/axifem_estimate.py", "race")).answer
    for aim, seconds in zip(("within 0.1 %", "as near"), even, strict=True):
        measure = f"A fillet to 0.1 %: speed over even refinement, until its peak alone is {aim}"
        yield measure, f"{seconds / ours:.1f} ×", f"{ours:.2f} s and {seconds:.2f} s"
