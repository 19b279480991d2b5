"""Running Python in other processes, on several ranks."""

import contextlib
import fcntl
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
MODULES = os.pathsep.join([str(ROOT / "tests" / "support"), str(ROOT)])


def python(*arguments, ranks=1, cwd=None, env=None, check=True, timeout=400):
    """Run Python with these arguments. A hang fails the test instead of blocking the suite."""
    launcher = [shutil.which("mpirun", path=PATH), "-n", str(ranks)] if ranks > 1 else []
    settings = {"PATH": PATH, "PYTHONPATH": MODULES, "MPIEXEC_TIMEOUT": str(timeout)}
    with _turn() if ranks > 1 else contextlib.nullcontext():
        done = subprocess.run(
            [*launcher, sys.executable, *map(str, arguments)],
            cwd=cwd,
            env=os.environ | settings | (env or {}),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=timeout + 10,
        )
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done


@contextlib.contextmanager
def _turn():
    """Jobs of several ranks take turns: two at once on few cores each take many times as long."""
    with open(__file__, "rb") as file:
        with contextlib.suppress(OSError):  # a file system with no locks
            fcntl.flock(file, fcntl.LOCK_EX)
        yield
