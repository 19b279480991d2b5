"""Meshing a .geo file. A script that crashes gmsh, or says ``Exit;``, ends only a worker."""

import json
import re
import tempfile
from pathlib import Path

from axifem.mesh.drawing._triangles import without_gmsh
from axifem.mesh.formats._process import run_worker
from axifem.mesh.formats.geo._scripts import Scripts, command_warnings
from axifem.mesh.formats.geo._worker import Answer
from axifem.runtime._errors import AxifemError

_WORKER = Path(__file__).with_name("_worker.py")


def mesh_geo(path: Path, size: float | None, order: int | None = None) -> tuple[bytes, list[str]]:
    """The mesh as a .msh file, and warnings. Any ``order`` gives the same cells, with more nodes on each."""
    with tempfile.TemporaryDirectory(prefix="axifem-") as scratch:
        mesh = Path(scratch, "section.msh")
        answer = _run(path, Path(scratch), size, {"order": order, "mesh": str(mesh)})
        warnings = [f"gmsh says: {line}. Check the drawing." for line in answer["warnings"]]
        if answer["calls"] and not command_warnings(path):  # it was in a file whose name the script worked out
            warnings += [f"It started the command {call}. Run only files that you trust." for call in answer["calls"]]
        return mesh.read_bytes(), warnings


def estimate_cells(path: Path, size: float | None) -> float:
    """About how many cells the mesh would have, from coarser ones that take a fraction of a second."""
    with tempfile.TemporaryDirectory(prefix="axifem-") as scratch:
        return float(_run(path, Path(scratch), size, {})["cells"])


def _run(path: Path, scratch: Path, size: float | None, request: dict[str, object]) -> Answer:
    scripts = Scripts(scratch, meshing="mesh" in request)
    script = scripts.runnable(path)
    keep = size is not None and "mesh" in request and scripts.runs_plugin
    if keep:  # to mesh again would undo the plugin's work, such as a crack, so the script itself meshes at that size
        (scratch / "sized").mkdir()
        scripts = Scripts(scratch / "sized", size=size)
        script = scripts.runnable(path)
    request = request | {"script": str(script), "size": size, "keep": keep}
    reply, status, last = run_worker(_WORKER, request, scratch, path.parent)
    if "mesh" in request:
        scripts.mirror.hand_back()
    if reply is None:
        if status == 0:
            raise AxifemError("The script ends gmsh before the mesh can be taken. Remove its Exit command.")
        raise AxifemError(
            f"gmsh crashed or was stopped (status {status}). {last} Open the file in gmsh to find the cause, remove "
            "any Exit command, and check that the cell size is not far too small."
        )
    answer: Answer = json.loads(reply)
    if "unavailable" in answer:
        raise without_gmsh(answer["unavailable"])
    if "error" in answer:
        cause = scripts.in_users_terms(answer["error"].replace(f"'{script}', ", ""))
        cause = re.sub(r"\s+", " ", cause)
        raise AxifemError(f"gmsh cannot mesh it: {cause}. Mend the script; gmsh's own window shows more.")
    return answer
