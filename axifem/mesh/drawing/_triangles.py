"""Filling polygons with triangles. gmsh does it in a process of its own, which is kept, as it is slow to start."""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np

from axifem.runtime._errors import AxifemError

type Polygon = tuple[np.ndarray, list[np.ndarray], float, float]  # points, loops, the largest size, and its growth

_workers: dict[int, subprocess.Popen[bytes]] = {}  # by the process that started it, which a fork is not
_turn = threading.Lock()


def without_gmsh(reason: str) -> AxifemError:
    """The error for a gmsh that cannot be imported."""
    return AxifemError(
        f"gmsh is needed to mesh a drawing, and does not load: {reason}. Run `pip install gmsh`; on Debian or "
        "Ubuntu, also `apt-get install libglu1-mesa libgl1 libgomp1 libxcursor1 libxft2 libxinerama1`."
    )


def triangulate(polygons: list[Polygon]) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each polygon, the new points, and triangles that number them after its own."""
    with _turn:
        worker, answer = _worker(), None
        assert worker.stdin and worker.stdout
        try:
            pickle.dump(polygons, worker.stdin)
            worker.stdin.flush()
            answer = pickle.load(worker.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            answer = "it crashed, or ran out of memory"
        finally:
            if not isinstance(answer, list):
                _stop()
    if isinstance(answer, ImportError):
        raise without_gmsh(str(answer))
    if not isinstance(answer, list):
        raise AxifemError(f"gmsh cannot mesh the drawing: {answer}. Look for curves that nearly touch, or change size.")
    return answer


def _worker() -> subprocess.Popen[bytes]:
    if os.getpid() in _workers and _workers[os.getpid()].poll() is not None:
        _stop()
    if os.getpid() not in _workers:
        modules = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path if folder)
        _workers[os.getpid()] = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("_worker.py"))],
            env=os.environ | {"PYTHONPATH": modules, "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
    return _workers[os.getpid()]


@atexit.register
def _stop() -> None:
    if worker := _workers.pop(os.getpid(), None):
        with contextlib.suppress(OSError), worker:
            worker.kill()
