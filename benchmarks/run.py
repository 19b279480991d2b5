"""Time axifem beside its peers, as whole processes with their forms compiled. docs/performance.md has the method."""

import argparse
import compileall
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from case_sweep import case_sweep
from contact import contact
from estimate import estimate
from heat import heat
from measure import CALCULIX, ROOT, Command, Measured, agree, once, peer, python, side_by_side
from plot import plot_sizes
from side_loads import side_loads

type Row = tuple[str, str, str]  # measure, result, what it comes from

RANKS = {"1 rank": 1, "2 ranks": 2}


def cylinder(nr: int, steps: int, ranks: int) -> Command:
    return python("demos/cylinder.py", "--nr", nr, "--nz", 2 * nr, "--steps", steps, "--no-output", ranks=ranks)


def contenders(nr: int, steps: int) -> dict[str, Command]:
    return {
        "axifem, 1 rank": cylinder(nr, steps, 1),
        "axifem, 2 ranks": cylinder(nr, steps, 2),
        "NGSolve, 1 thread": peer("benchmarks/ngsolve_cylinder.py", nr, steps, 1),
        "NGSolve, 2 threads": peer("benchmarks/ngsolve_cylinder.py", nr, steps, 2),
    }


def speed_over(rival: str, runs: Mapping[str, Measured]) -> tuple[str, str]:
    """The ratio of each side's best, and those two."""
    ours, theirs = (min((n for n in runs if n.startswith(s)), key=lambda n: runs[n].seconds) for s in ("axifem", rival))
    source = "; ".join(f"{name}: {runs[name].seconds:.3g} s" for name in (ours, theirs))
    return f"{runs[theirs].seconds / runs[ours].seconds:.1f} ×", source


def main_work(args: argparse.Namespace) -> Iterator[Row]:
    runs = side_by_side(contenders(100, 628), args.repeats)
    agree(runs, 0.1)  # NGSolve projects the start and the supports, so its error is a little different
    one, two = runs["axifem, 1 rank"], runs["axifem, 2 ranks"]
    agree({"one": one, "two": two}, 1e-5)
    yield "The cylinder: speed over NGSolve", *speed_over("NGSolve", runs)
    times = f"{two.seconds:.3g} s and {one.seconds:.3g} s"
    yield "Time on 2 ranks over time on 1", f"{two.seconds / one.seconds:.2f}", times
    peers = "; ".join(f"{name}: {run.megabytes:.0f} MB" for name, run in list(runs.items())[2::2])
    yield "Peak memory on 1 rank", f"{one.megabytes:.0f} MB", peers
    args.curves[100] = runs


def plain(args: argparse.Namespace) -> Iterator[Row]:
    script = python("benchmarks/dolfinx_cylinder.py", 100, 628, ranks=2)
    once(python("benchmarks/dolfinx_cylinder.py", 2, 1))
    agree(runs := side_by_side({"axifem": cylinder(100, 628, 2), "plain DOLFINx": script}, args.repeats), 1e-5)
    yield "The cylinder: speed over plain DOLFINx, both on 2 ranks", *speed_over("plain", runs)


def sweep(args: argparse.Namespace) -> Iterator[Row]:
    def commands(count: int) -> dict[str, Command]:
        ours = {f"axifem, {name}": python("benchmarks/axifem_sweep.py", count, ranks=n) for name, n in RANKS.items()}
        return ours | {"NGSolve, 2 threads": peer("benchmarks/ngsolve_sweep.py", count, 2)}

    once(python("benchmarks/axifem_sweep.py", 1))
    agree(runs := side_by_side(commands(200), args.repeats), 1e-8)
    yield "200 damped frequencies: speed over NGSolve", *speed_over("NGSolve", runs)
    agree(runs := side_by_side(commands(1), 3 * args.repeats), 1e-8)
    solves = {name: run._replace(seconds=run.step) for name, run in runs.items()}
    yield "One damped frequency, without the start-up: speed over NGSolve", *speed_over("NGSolve", solves)


def case(args: argparse.Namespace) -> Iterator[Row]:
    runs = side_by_side({way: python("benchmarks/axifem_case.py", way) for way in ("case", "python")}, args.repeats)
    agree(runs, 0)
    full, bare = (1e3 * run.step for run in runs.values())
    yield "A case file's step over Python's bare step", f"{full / bare:.2f}", f"{full:.1f} ms and {bare:.1f} ms"


def huge(args: argparse.Namespace) -> Iterator[Row]:
    run = once(python("benchmarks/axifem_huge.py", ranks=2))
    memory = f"{run.megabytes / 1e3:.1f} GB on the larger rank; {run.answer[0]:.0e} from Lamé's solution"
    yield "A static solve of five million unknowns on 2 ranks", f"{run.seconds:.0f} s", memory


def small(args: argparse.Namespace) -> Iterator[Row]:
    runs = side_by_side({f"{ranks} ranks": cylinder(5, 628, ranks) for ranks in (4, 1)}, args.repeats)
    agree(runs, 0)
    four, one = (run.seconds for run in runs.values())
    yield "5 × 10 cells: time on 4 ranks over time on 1", f"{four / one:.1f}", f"{four:.2f} s and {one:.2f} s"


def large(args: argparse.Namespace) -> Iterator[Row]:
    big, base = side_by_side(
        {f"{n}": python("benchmarks/axifem_steps.py", n, 20) for n in (316, 100)}, args.repeats
    ).values()
    whole = f"{big.seconds:.0f} s and {base.seconds:.1f} s"
    yield "Ten times the unknowns, 20 steps: time of the whole run", f"{big.seconds / base.seconds:.1f} ×", whole
    memory = f"{big.megabytes:.0f} MB and {base.megabytes:.0f} MB"
    yield "Ten times the unknowns: memory", f"{big.megabytes / base.megabytes:.1f} ×", memory


def vessel(args: argparse.Namespace) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        once(python("benchmarks/vessel_mesh.py", folder))
        once(peer("benchmarks/ngsolve_vessel.py", folder, "convert"))
        for analysis, title in (("static", "Static vessel"), ("modal", "Its ten lowest modes")):
            ours, theirs = (f"benchmarks/{name}_vessel.py" for name in ("axifem", "ngsolve"))
            commands = {
                "axifem, 1 rank": python(ours, folder, analysis),
                "axifem, 2 ranks": python(ours, folder, analysis, ranks=2),
                "NGSolve, 1 thread": peer(theirs, folder, analysis, 1),
                "NGSolve, 2 threads": peer(theirs, folder, analysis, 2),
            }
            once(commands["axifem, 1 rank"])
            agree(runs := side_by_side(commands, args.repeats), 1e-7)
            ratio, source = speed_over("NGSolve", runs)
            yield f"{title}: speed over NGSolve", ratio, source
            if CALCULIX.exists():
                runs["CalculiX, 2 threads"] = theirs_once = once(
                    python("benchmarks/calculix_vessel.py", folder, analysis)
                )
                if not math.isclose(
                    theirs_once.answer[0], runs["axifem, 1 rank"].answer[analysis == "modal"], rel_tol=5e-3
                ):
                    sys.exit(f"CalculiX differs: {runs}")  # the lowest mode is torsion, which it has not
                yield f"{title}: speed over CalculiX", *speed_over("CalculiX", runs)


def preload(args: argparse.Namespace) -> Iterator[Row]:
    """In a process of its own: one that has started MPI cannot launch the others."""
    told = subprocess.run(python("benchmarks/preload.py", args.repeats), stdout=subprocess.PIPE, text=True, check=True)
    for measure, result, source in (line.split("; ") for line in told.stdout.splitlines()):
        yield measure, result, source.strip()


def sizes(args: argparse.Namespace) -> Iterator[Row]:
    for nr in (6, 12, 25, 50):
        args.curves[nr] = side_by_side(contenders(nr, 628), args.repeats)
    yield from ()


GROUPS = {"cylinder": main_work} | {
    group.__name__: group
    for group in (
        plain,
        small,
        sweep,
        case,
        case_sweep,
        large,
        huge,
        vessel,
        estimate,
        heat,
        contact,
        preload,
        side_loads,
        sizes,
    )
}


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
