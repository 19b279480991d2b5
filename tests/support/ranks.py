"""Letting a test run on several ranks at once, under ``mpirun -n 2 python -m pytest``."""

import tempfile
import time

import launch

from axifem.runtime._ranks import comm


def shared(folder):
    """Rank 0's temporary folder, for all ranks."""
    return comm.bcast(folder)


def rerun(*tests, ranks, select=""):
    """Run these test files again, every test on all ranks together. The first failure ends the job."""
    paths = [launch.ROOT / "tests" / test for test in tests]
    options = ["-q", "-p", "ranks", "-p", "no:cacheprovider", "-p", "no:xdist", "-k", select]
    env = {"PYTEST_ADDOPTS": "", "AXIFEM_TEST_EXAMPLES": "6"}
    with tempfile.TemporaryDirectory() as env["PYTEST_DEBUG_TEMPROOT"]:  # or the ranks race to clear older runs
        done = launch.python("-m", "pytest", *options, *paths, ranks=ranks, cwd=launch.ROOT, env=env)
    assert done.stdout.count(" passed") == ranks, done.stdout


def pytest_runtest_logreport(report):
    """As a plugin: a rank that fails must not leave the others waiting."""
    if report.failed:
        print(f"\nRank {comm.rank}: {report.nodeid}\n{report.longreprtext}", flush=True)
        time.sleep(0.2)  # the launcher drops output that it has not yet forwarded
        comm.Abort(1)
