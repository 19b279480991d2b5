"""The ``axifem`` command. Each subcommand imports what it needs, so that help and refusals come at once."""

import argparse
import contextlib
import io
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from axifem.report._terminal import say
from axifem.run._exit import status_of
from axifem.runtime._root import is_root, once
from axifem.runtime._startup import require_dolfinx

if TYPE_CHECKING:
    from axifem.case._case import Case

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status: 0, 2 for a mistake in the input, or 1 for anything else."""
    parser = _parser()
    with contextlib.ExitStack() as stack:
        if not is_root():
            stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
            stack.enter_context(contextlib.redirect_stderr(io.StringIO()))
        try:
            options = parser.parse_args(arguments)
            if not options.version and options.command is None:
                parser.error("choose a command; to begin, try: axifem new example")
        except SystemExit as end:
            return int(end.code or 0)
    return status_of(_version if options.version else lambda: options.command(options))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="axifem",
        description="Stress, motion and vibration of bodies of revolution, from a case file to a report.",
        epilog="Exit status: 0, 2 for a mistake in the input, 1 for anything else. For the manual: axifem demo",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="name the DOLFINx, PETSc and MPI in use")
    parser.set_defaults(command=None)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")

    def add(name: str, command: object, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        added.set_defaults(command=command)
        return added

    demo = add("demo", _demo, "list the demos and find the manual, or copy a demo out")
    demo.add_argument("name", nargs="?", metavar="NAME", help="the demo to copy, with the files that it reads")
    demo.add_argument("--out", type=Path, default=Path(), metavar="DIR", help="where to (default: here)")
    new = add("new", _new, "write a commented example that runs")
    new.add_argument("name", metavar="NAME", help="gives NAME.toml, and NAME.geo unless a drawing has that name")
    check = add("check", _check, "validate a case or a mesh without solving, list its names, and draw it")
    check.add_argument("file", type=Path, metavar="FILE", help="a case file, or a .geo, .msh, .dxf, .step or .inp file")
    run = add("run", _run, "solve a case and write its report; works under mpirun")
    run.add_argument("file", type=Path, metavar="CASE", help="a case file")
    for each in (check, run):
        each.add_argument("--out", type=Path, metavar="DIR", help="output folder (default: the file's name, beside it)")
        each.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="replace a parameter")
    run.add_argument("--converge", action="store_true", help="solve again, finer, and say how far the results move")
    run.add_argument("--resume", action="store_true", help="continue a history from its last checkpoint")
    return parser


def _version() -> None:
    from axifem.run._versions import versions

    for name, version in versions().items():
        say(f"{name} {version}")


def _demo(options: argparse.Namespace) -> None:
    from axifem.run._demos import copy_demo, list_demos

    if options.name is None:
        list_demos()
    else:
        copy_demo(options.name, options.out)


def _new(options: argparse.Namespace) -> None:
    from axifem.case._example import write_example

    say(once(lambda: write_example(options.name)))


def _check(options: argparse.Namespace) -> None:
    from axifem.mesh.formats import SUFFIXES

    case = None if options.file.suffix.lower() in SUFFIXES else _read(options)
    require_dolfinx()
    from axifem.run._check import check_case, check_mesh, refusal_drawn

    with refusal_drawn(_folder(options), case):
        if case is None:
            check_mesh(options.file, _folder(options))
        else:
            check_case(case, _folder(options))


def _run(options: argparse.Namespace) -> None:
    case = _read(options)
    require_dolfinx()
    from axifem.run._check import refusal_drawn
    from axifem.run._run import run
    from axifem.run._sweep import sweep

    with refusal_drawn(_folder(options), case):
        (sweep if case.has_many_runs else run)(case, _folder(options), converge=options.converge, resume=options.resume)


def _read(options: argparse.Namespace) -> "Case":
    from axifem.case._case import read_case

    return once(lambda: read_case(options.file, options.set))


def _folder(options: argparse.Namespace) -> Path:
    file = options.file
    return options.out or (file.with_suffix("") if file.suffix else file.with_name(f"{file.name}-results"))
