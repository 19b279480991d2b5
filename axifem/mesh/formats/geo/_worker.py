"""The program that drives gmsh. It imports nothing of axifem's, so that it starts fast and without MPI."""

import contextlib
import json
import math
import os
import re
import signal
import sys
import threading
from types import ModuleType
from typing import TypedDict


class Request(TypedDict, total=False):
    script: str
    modules: list[str]  # where the caller finds its modules
    size: float | None
    order: int | None
    keep: bool  # whether a mesh that the script made stands, although there is a size
    mesh: str  # the file to write


class Answer(TypedDict, total=False):
    unavailable: str
    error: str
    cells: float
    warnings: list[str]
    calls: list[str]  # the commands that the script started


def main(request: Request) -> Answer:
    """Mesh the script if the request names a file for the mesh; otherwise estimate its cells."""
    sys.path += request["modules"]
    sys.modules["numpy"] = None  # type: ignore[assignment]  # gmsh does without, and loads in half the time
    try:
        import gmsh
    except (ImportError, OSError) as error:
        return {"unavailable": str(error)}
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.logger.start()
    try:
        gmsh.open(request["script"])
        for line in _logged(gmsh, "Error", "") + _logged(gmsh, "Warning", "Unable to open file"):
            return {"error": line}
        if not gmsh.model.getEntities(2):
            return {"error": "it draws no surface; add one, such as Plane Surface(1) = {1}"}
        _set_options(gmsh, request["size"])
        if "mesh" not in request:
            return {"cells": _estimate(gmsh)}
        _mesh(gmsh, request)
        for line in _logged(gmsh, "Error", ""):
            return {"error": line}
    except Exception as error:  # gmsh raises nothing more specific
        return {"error": [*_logged(gmsh, "Error", ""), str(error)][0]}
    calls = [line.removeprefix("Calling ") for line in _logged(gmsh, "Info", "^Calling '")]
    return {"warnings": _logged(gmsh, "Warning", "[Uu]nknown")[:5], "calls": calls[:5]}


def _logged(gmsh: ModuleType, level: str, pattern: str) -> list[str]:
    lines = [line.partition(":")[2].strip() for line in gmsh.logger.get() if line.startswith(level)]
    return list(dict.fromkeys(line for line in lines if re.search(pattern, line)))


def _set_options(gmsh: ModuleType, size: float | None) -> None:
    get = gmsh.option.getNumber
    options = {
        "General.AbortOnError": 2,
        "General.NumThreads": 1,  # several threads give another mesh each time
        "Mesh.MaxNumThreads1D": 1,
        "Mesh.MaxNumThreads2D": 1,
        "Mesh.NbPartitions": 0,
        "Mesh.SecondOrderIncomplete": 0,
        "Mesh.SecondOrderLinear": 0,
        "Mesh.Binary": 1,
        "Mesh.MshFileVersion": 4.1,
        "Mesh.SaveAll": get("Mesh.SaveAll") or not gmsh.model.getPhysicalGroups(2),
    }
    if size is not None:
        largest = size / get("Mesh.MeshSizeFactor") / get("Mesh.ScalingFactor")
        options |= {"Mesh.MeshSizeMax": largest, "Mesh.MeshSizeMin": min(largest, get("Mesh.MeshSizeMin"))}
    for name, value in options.items():
        gmsh.option.setNumber(name, value)


def _mesh(gmsh: ModuleType, request: Request) -> None:
    mesh = gmsh.model.mesh
    order = max(2, int(gmsh.option.getNumber("Mesh.ElementOrder")))
    if request["size"] is not None and not request["keep"] and gmsh.option.getNumber("Mesh.NbNodes"):
        # Only what gmsh can mesh again is cleared, and not a mesh that the script merged.
        drawn = [each for each in gmsh.model.getEntities() if not gmsh.model.getType(*each).startswith("Discrete")]
        if drawn:
            mesh.clear(drawn[::-1] if len(drawn) < len(gmsh.model.getEntities()) else [])
    if not _cells(gmsh) or (
        request["size"] is not None and not request["keep"]
    ):  # a mesh that the script made itself is kept
        gmsh.option.setNumber("Mesh.ElementOrder", 1)
        mesh.generate(2)
    mesh.setOrder(order)
    if any(min(mesh.getElementQualities(tags, "minSJ")) <= 0 for tags in mesh.getElements(2)[1]):
        with contextlib.suppress(Exception):  # what stays folded is refused later, with its position
            mesh.optimize("HighOrder")
    if request["order"]:
        mesh.setOrder(1)
        mesh.setOrder(request["order"])
    gmsh.write(request["mesh"])


def _cells(gmsh: ModuleType) -> float:
    return gmsh.option.getNumber("Mesh.NbTriangles") + gmsh.option.getNumber("Mesh.NbQuadrangles")


def _estimate(gmsh: ModuleType) -> float:
    """Mesh with all sizes 2**level times as large, for falling levels, and extend the growth to level 0."""
    factor = gmsh.option.getNumber("Mesh.MeshSizeFactor")
    flexible = gmsh.option.getNumber("Mesh.FlexibleTransfinite")
    for name, value in {"General.AbortOnError": 0, "Mesh.ElementOrder": 1, "Mesh.FlexibleTransfinite": 1}.items():
        gmsh.option.setNumber(name, value)

    def count(dimension: int, level: int) -> float:
        gmsh.model.mesh.clear()
        gmsh.option.setNumber("Mesh.MeshSizeFactor", factor * 2.0**level)
        gmsh.option.setNumber("Mesh.FlexibleTransfinite", flexible or level > 0)
        gmsh.model.mesh.generate(dimension)
        return _cells(gmsh) if dimension == 2 else gmsh.option.getNumber("Mesh.NbNodes")

    fewest = count(1, 960)  # curves are quick to mesh, so they find the level at which sizes begin to matter
    start = next((level for level in range(120, 6, -6) if count(1, level) > fewest), 6) + 6
    floor = last = count(2, start)
    for level in range(start - 1, -1, -1):
        cells = count(2, level)
        if cells > 1500 + 4 * floor:
            growth = cells / max(last, 1)
            return cells * math.pow(4 if growth > 3 else max(growth, 1), level)
        last = cells
    return last


def _end_with_parent() -> None:
    while os.read(0, 1):
        pass
    os._exit(1)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    asked = json.loads(sys.argv[1])
    answer = main(asked)
    with open(asked["reply"], "w") as file:
        json.dump(answer, file)
    os._exit(0)
