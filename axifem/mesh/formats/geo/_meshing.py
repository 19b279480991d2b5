"""Meshing a .geo file.

gmsh runs in a process of its own. So a crash or an ``Exit;`` ends only that process, Ctrl-C works, and a gmsh that
the caller has initialised is never touched.
"""

import json
import re
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from axifem.mesh.formats.geo._scripts import Scripts
from axifem.mesh.formats.geo._worker import Answer
from axifem.runtime._errors import AxifemError

_WORKER = Path(__file__).with_name("_worker.py")


def mesh_geo(path: Path, size: float | None, order: int | None = None) -> tuple[bytes, list[str]]:
    """The mesh as a .msh file, and warnings. Any ``order`` gives the same cells, with more nodes on each."""
    with tempfile.TemporaryDirectory(prefix="axifem-") as scratch:
        mesh = Path(scratch, "section.msh")
        answer = _run(path, Path(scratch), {"size": size, "order": order, "mesh": str(mesh)})
        return mesh.read_bytes(), [f"gmsh says: {line}. Check the drawing." for line in answer["warnings"]]


def estimate_cells(path: Path, size: float | None) -> float:
    """About how many cells the mesh would have, from coarser ones that take a fraction of a second."""
    with tempfile.TemporaryDirectory(prefix="axifem-") as scratch:
        return float(_run(path, Path(scratch), {"size": size})["cells"])


def _run(path: Path, scratch: Path, request: dict[str, object]) -> Answer:
    scripts = Scripts(scratch, meshing="mesh" in request)
    reply, log = scratch / "reply.json", scratch / "log.txt"
    request = request | {"script": str(scripts.runnable(path)), "reply": str(reply)}
    request["modules"] = [str(Path(folder).absolute()) for folder in sys.path if folder]
    command = [sys.executable, "-P", str(_WORKER), json.dumps(request)]
    with (
        log.open("wb") as output,
        subprocess.Popen(command, cwd=path.parent, stdin=subprocess.PIPE, stdout=output, stderr=output) as worker,
    ):
        try:
            status = worker.wait()
        finally:
            worker.kill()
    if status == -signal.SIGINT:
        raise KeyboardInterrupt
    if not reply.exists():
        if status == 0:
            raise AxifemError("The script ends gmsh before the mesh can be taken. Remove its Exit command.")
        last = log.read_bytes()[-300:].decode(errors="replace").strip().rpartition("\n")[2]
        raise AxifemError(
            f"gmsh crashed or was stopped (status {status}). {last} Open the file in gmsh to find the cause, remove "
            "any Exit command, and check that the cell size is not far too small."
        )
    text = reply.read_text()
    for copy, original in scripts.originals.items():
        text = text.replace(json.dumps(str(copy))[1:-1], json.dumps(str(original))[1:-1])
    answer: Answer = json.loads(text)
    if "unavailable" in answer:
        raise AxifemError(
            f"gmsh is needed for a .geo file, and does not load: {answer['unavailable']}. Run `pip install gmsh`; on "
            "Debian or Ubuntu, also `apt-get install libglu1-mesa libgl1 libgomp1 libxcursor1 libxft2 libxinerama1`."
        )
    if "error" in answer:
        cause = re.sub(r"\s+", " ", answer["error"]).replace(f"'{path}', ", "")
        raise AxifemError(f"gmsh cannot mesh it: {cause}. Mend the script; gmsh's own window shows more.")
    return answer
