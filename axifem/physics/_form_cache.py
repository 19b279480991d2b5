"""DOLFINx's cache of compiled forms, made safe against a stop.

FFCx marks a form that is being compiled with a C file, and whoever finds that file waits for it. After a stop they
would wait in vain. So each compile here holds a lock, which ends with its process: a mark that outlasts all locks is
stale, and is removed.
"""

import contextlib
import fcntl
import functools
import os
import re
import shutil
import sys
import sysconfig
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from dolfinx import jit

from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm, on_root

_LONGEST = 120  # seconds that a compile may take, where the file system has no locks
_MODULE = re.compile(r"libffcx_[a-z]+_[0-9a-f]+")


def cached[T](compile_with: Callable[[dict[str, int]], T]) -> T:
    """Call DOLFINx with the options for its compiler. Collective."""
    _find_compiler()
    repairs = 0
    while True:
        try:
            with _locked(fcntl.LOCK_SH):
                return compile_with({"timeout": 1})
        except Exception as error:  # on several ranks, DOLFINx raises on all of them
            repairs += 1
            if repairs > _LONGEST + 5 or not on_root(functools.partial(_repair, str(error))):
                raise


def _repair(complaint: str) -> bool:
    """Whether another try may succeed."""
    folder, module = _folder(), _MODULE.search(complaint)
    if not os.access(folder, os.W_OK | os.X_OK):
        raise AxifemError(f"Compiled forms cannot be stored in {folder}. Set XDG_CACHE_HOME to a folder of your own.")
    if not shutil.which(_compiler()):
        raise AxifemError(f"Forms need the C compiler {_compiler()!r}. Install it: sudo apt-get install gcc libc6-dev")
    if module is None:
        return False
    mark, ready = folder / f"{module[0]}.c", folder / f"{module[0]}.c.cached"
    if "timed out" in complaint:
        with _locked(fcntl.LOCK_EX) as alone, contextlib.suppress(FileNotFoundError):
            if not ready.exists() and (alone or time.time() - mark.stat().st_mtime > _LONGEST):
                mark.unlink()
        return True
    if ready.exists() and re.search("too short|invalid ELF|File exists", complaint):  # as a power cut leaves it
        for path in folder.glob(f"{module[0]}.*"):
            path.unlink(missing_ok=True)
        return True
    return False


@contextlib.contextmanager
def _locked(kind: int) -> Iterator[bool]:
    """On rank 0, which compiles. Gives whether the lock is held."""
    with contextlib.ExitStack() as stack:
        held = False
        with contextlib.suppress(OSError):
            if comm.rank == 0:
                _folder().mkdir(parents=True, exist_ok=True)
                fcntl.flock(stack.enter_context((_folder() / "axifem.lock").open("a+b")), kind)
                held = True
        yield held


def _folder() -> Path:
    return Path(jit.get_options()["cache_dir"])


def _compiler() -> str:
    return (os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc").split()[0]


@functools.cache
def _find_compiler() -> None:
    """conda's compiler lies beside its Python, which may have been started without activating the environment."""
    beside = os.path.dirname(sys.executable)
    if os.path.exists(os.path.join(beside, "gcc")) and not shutil.which("gcc"):
        os.environ["PATH"] = os.pathsep.join([os.environ.get("PATH", ""), beside])
