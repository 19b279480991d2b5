"""Starting and ending several ranks."""

import launch
import pytest
from mpi4py import MPI


@pytest.mark.skipif(MPI.get_vendor()[0] == "Open MPI", reason="Open MPI's launcher is not foreign here")
@pytest.mark.parametrize(
    "environment",
    [{"OMPI_COMM_WORLD_SIZE": "4", "PMIX_NAMESPACE": "job", "PMIX_RANK": "0"}, {"MV2_COMM_WORLD_SIZE": "4"}],
    ids=["Open MPI", "MVAPICH"],
)
def test_a_foreign_launcher_is_named(environment):
    """Each copy sees only what the launcher has put in its environment."""
    done = launch.python("-c", "import axifem; print('running')", env=environment, check=False)
    assert done.returncode != 0
    assert "running" not in done.stdout
    assert "cannot see each other" in done.stderr
    assert "Use this environment's own launcher" in done.stderr


def test_an_error_on_one_rank_ends_all():
    script = """
from axifem.runtime._ranks import comm
if comm.rank == 1:
    raise ValueError("only here")
comm.Barrier()
print("went on")
"""
    done = launch.python("-c", script, ranks=3, check=False, timeout=60)
    assert done.returncode == 1
    assert "ValueError: only here" in done.stderr
    assert "went on" not in done.stdout


def test_what_all_ranks_share_is_printed_once():
    script = """
import axifem as ax
from axifem.runtime._errors import warn
ax.echo("hello")
warn("take care")
ax.Table.read("absent.csv")
"""
    done = launch.python("-c", script, ranks=3, check=False, timeout=60)
    assert done.returncode == 1
    assert done.stdout.count("hello") == 1
    assert done.stderr.count("AxifemWarning: take care") == 1
    assert done.stderr.count("AxifemError: There is no file") == 1


def test_dolfinx_may_be_imported_straight_after_axifem():
    """DOLFINx needs MPI loaded first, which axifem puts off until something needs it."""
    script = """
import sys
import axifem as ax
assert "mpi4py.MPI" not in sys.modules
import dolfinx
print(*ax.rectangle(r=(0, 1), z=(0, 1), cells=(1, 1)).boundaries)
"""
    assert launch.python("-c", script).stdout == "inner outer bottom top\n"


def test_a_numpy_that_was_imported_first_keeps_to_one_thread_on_each_rank():
    script = """
import os
del os.environ["OPENBLAS_NUM_THREADS"], os.environ["OMP_NUM_THREADS"]
import numpy, threadpoolctl
import axifem as ax
ax.echo({pool["num_threads"] for pool in threadpoolctl.threadpool_info()})
"""
    assert launch.python("-c", script, ranks=2).stdout.strip() == "{1}"
