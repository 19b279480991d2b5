"""Time axifem beside its peers, as whole processes with their forms compiled. docs/performance.md has the method."""

import argparse
import compileall
import math
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from measure import ROOT, Command, Measured, once, python, side_by_side
from plot import plot_sizes

type Row = tuple[str, str, str]  # measure, result, what it comes from


def cylinder(nr: int, steps: int, ranks: int) -> Command:
    return python("demos/cylinder.py", "--nr", nr, "--nz", 2 * nr, "--steps", steps, "--no-output", ranks=ranks)


def contenders(nr: int, steps: int) -> dict[str, Command]:
    return {
        "axifem, 1 rank": cylinder(nr, steps, 1),
        "axifem, 2 ranks": cylinder(nr, steps, 2),
        "NGSolve, 1 thread": python("benchmarks/ngsolve_cylinder.py", nr, steps, 1),
        "NGSolve, 2 threads": python("benchmarks/ngsolve_cylinder.py", nr, steps, 2),
        "plain DOLFINx, 1 rank": python("benchmarks/dolfinx_cylinder.py", nr, steps),
        "plain DOLFINx, 2 ranks": python("benchmarks/dolfinx_cylinder.py", nr, steps, ranks=2),
    }


def speed_over(peer: str, runs: Mapping[str, Measured]) -> tuple[str, str]:
    """The ratio of each side's best, and those two."""
    ours, theirs = (min((n for n in runs if n.startswith(s)), key=lambda n: runs[n].seconds) for s in ("axifem", peer))
    source = "; ".join(f"{name}: {runs[name].seconds:.3g} s" for name in (ours, theirs))
    return f"{runs[theirs].seconds / runs[ours].seconds:.1f} ×", source


def agree(runs: Mapping[str, Measured], tolerance: float) -> None:
    first, *others = (run.answer for run in runs.values())
    if not all(math.isclose(a, b, rel_tol=tolerance) for each in others for a, b in zip(first, each, strict=True)):
        sys.exit(f"The answers differ: { {name: run.answer for name, run in runs.items()} }")


def main_work(args: argparse.Namespace) -> Iterator[Row]:
    runs = side_by_side(contenders(100, 628), args.repeats)
    agree({name: run for name, run in runs.items() if "NGSolve" not in name}, 1e-5)
    agree(runs, 0.1)  # NGSolve projects the start and the supports, so its error is a little different
    one, two = runs["axifem, 1 rank"], runs["axifem, 2 ranks"]
    for peer, title in (
        ("NGSolve", "NGSolve"),
        ("plain DOLFINx, 1", "plain DOLFINx on 1 rank"),
        ("plain DOLFINx, 2", "plain DOLFINx on 2 ranks"),
    ):
        ratio, source = speed_over(peer, runs)
        yield f"Speed over {title}", ratio, source
    times = f"{two.seconds:.3g} s and {one.seconds:.3g} s"
    yield "Time on 2 ranks over time on 1", f"{two.seconds / one.seconds:.2f}", times
    peers = "; ".join(f"{name}: {run.megabytes:.0f} MB" for name, run in list(runs.items())[2::2])
    yield "Peak memory on 1 rank", f"{one.megabytes:.0f} MB", peers
    args.curves[100] = runs


def small(args: argparse.Namespace) -> Iterator[Row]:
    runs = side_by_side({f"{ranks} ranks": cylinder(5, 628, ranks) for ranks in (4, 1)}, args.repeats)
    agree(runs, 0)
    four, one = (run.seconds for run in runs.values())
    yield "5 × 10 cells: time on 4 ranks over time on 1", f"{four / one:.1f}", f"{four:.2f} s and {one:.2f} s"


def large(args: argparse.Namespace) -> Iterator[Row]:
    big, base = side_by_side(
        {f"{n}": python("benchmarks/axifem_steps.py", n, 20) for n in (316, 100)}, args.repeats
    ).values()
    steps = (
        f"{1e3 * big.step:.0f} ms and {1e3 * base.step:.1f} ms; whole runs {big.seconds:.0f} s and {base.seconds:.1f} s"
    )
    yield "Ten times the unknowns: time of a step", f"{big.step / base.step:.1f} ×", steps
    memory = f"{big.megabytes:.0f} MB and {base.megabytes:.0f} MB"
    yield "Ten times the unknowns: memory", f"{big.megabytes / base.megabytes:.1f} ×", memory


def vessel(args: argparse.Namespace) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        once(python("benchmarks/vessel_mesh.py", folder))
        for analysis, title in (("static", "Static vessel"), ("modal", "Its ten lowest modes")):
            ours, theirs = (f"benchmarks/{name}_vessel.py" for name in ("axifem", "ngsolve"))
            commands = {
                "axifem, 1 rank": python(ours, folder, analysis),
                "axifem, 2 ranks": python(ours, folder, analysis, ranks=2),
                "NGSolve, 1 thread": python(theirs, folder, analysis, 1),
                "NGSolve, 2 threads": python(theirs, folder, analysis, 2),
            }
            once(commands["axifem, 1 rank"])
            agree(runs := side_by_side(commands, args.repeats), 1e-7)
            ratio, source = speed_over("NGSolve", runs)
            yield f"{title}: speed over NGSolve", ratio, source


def sizes(args: argparse.Namespace) -> Iterator[Row]:
    for nr in (6, 12, 25, 50):
        args.curves[nr] = side_by_side(contenders(nr, 628), args.repeats)
    yield from ()


GROUPS = {"cylinder": main_work, "small": small, "large": large, "vessel": vessel, "sizes": sizes}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", choices=list(GROUPS), help="what to measure (all)")
    parser.add_argument("--repeats", type=int, default=3, help="runs for each median (3)")
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "benchmark", help="for the table and the plot")
    args = parser.parse_args(namespace=argparse.Namespace(curves={}))
    print("Compiling forms")
    compileall.compile_dir(ROOT / "axifem", quiet=1)  # as pip does for the peers
    side_by_side(contenders(2, 1), 1)
    lines = ["| Measure | Result | From |", "| --- | --: | --- |"]
    for name in args.groups or GROUPS:
        print(name, flush=True)
        lines += [f"| {' | '.join(row)} |" for row in GROUPS[name](args)]
    args.out.mkdir(parents=True, exist_ok=True)
    (args.out / "table.md").write_text("\n".join(lines) + "\n", encoding="utf-8")
    if len(args.curves) > 1:
        plot_sizes(args.curves, args.out / "performance.png")
    print("", *lines, f"\nWritten to {args.out}", sep="\n")


if __name__ == "__main__":
    main()
