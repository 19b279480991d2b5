"""A stop while forms compile must not spoil later runs."""

import launch
import pytest

SOLVE = """
import os, signal, sys, cffi
import axifem as ax
if sys.argv[1:]:
    cffi.FFI.compile = lambda *_, **__: os.kill(os.getpid(), signal.SIGKILL)
ax.echo(round(ax.Model(ax.rectangle((0, 1), (0, 1), (2, 2)), ax.Material(nu=0, density=1)).mass, 4))
"""


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_run_after_a_kill_compiles_anew(tmp_path, ranks):
    env = {"XDG_CACHE_HOME": str(tmp_path)}
    assert launch.python("-c", SOLVE, "die", env=env, check=False).returncode != 0
    assert len(list(tmp_path.glob("fenics/*.c"))) == 1
    assert launch.python("-c", SOLVE, env=env, ranks=ranks, timeout=60).stdout == "3.1416\n"


def test_a_cache_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "file").touch()
    done = launch.python("-c", SOLVE, env={"XDG_CACHE_HOME": str(tmp_path / "file")}, check=False)
    assert "Set XDG_CACHE_HOME" in done.stderr.splitlines()[-1]
