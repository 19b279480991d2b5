"""The program that fills polygons with triangles, one request after another. It imports nothing of axifem's."""

import os
import pickle
import queue
import signal
import sys
import threading
from itertools import pairwise
from types import ModuleType

import numpy as np

_OPTIONS = {
    "General.Terminal": 0,
    "General.AbortOnError": 2,
    "General.NumThreads": 1,  # several threads give another mesh each time
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.Renumber": 0,
}


def fill(
    gmsh: ModuleType, points: np.ndarray, loops: list[np.ndarray], largest: float, growth: float
) -> tuple[np.ndarray, np.ndarray]:
    """The new points, and triangles that number them after the given ones. Each loop lists rows of ``points``."""
    gmsh.clear()
    model, rims = gmsh.model, []
    curves: list[int] = []
    # gmsh finds the plane of a surface from the ends of its curves, so each loop is cut into several.
    cuts = [np.unique(np.linspace(0, len(loop), 9).astype(int)) for loop in loops]
    placed = np.zeros(len(points), dtype=bool)
    spatial = np.column_stack([points, np.zeros(len(points))])
    for node in np.unique(np.concatenate([loop[at[:-1]] for loop, at in zip(loops, cuts, strict=True)])):
        model.addDiscreteEntity(0, node + 1)
        model.mesh.addNodes(0, node + 1, [node + 1], spatial[node])
        model.setCoordinates(node + 1, *spatial[node])
        placed[node] = True
    for loop, at in zip(loops, cuts, strict=True):
        closed = np.append(loop, loop[0])
        for first, last in pairwise(at):
            chain = closed[first : last + 1]
            curves.append(model.addDiscreteEntity(1, len(curves) + 1, chain[[0, -1]] + 1))
            fresh = np.array(list(dict.fromkeys(chain[~placed[chain]])), dtype=int)
            placed[fresh] = True
            model.mesh.addNodes(1, curves[-1], fresh + 1, spatial[fresh].ravel())
            rims.append(chain)
    for curve, chain in zip(curves, rims, strict=True):
        model.mesh.addElementsByType(curve, 1, [], np.column_stack([chain[:-1], chain[1:]]).ravel() + 1)
    bounds = np.cumsum([0] + [len(at) - 1 for at in cuts])
    surface = model.geo.addPlaneSurface([model.geo.addCurveLoop(curves[a:b]) for a, b in pairwise(bounds)])
    model.geo.synchronize()
    field = model.mesh.field
    sizes = field.add("Extend")
    field.setNumbers(sizes, "CurvesList", curves)
    field.setNumber(sizes, "DistMax", largest / growth)
    field.setNumber(sizes, "SizeMax", largest)
    field.setAsBackgroundMesh(sizes)
    # Smoothing, and the usual first triangulation of points in a row, take ever longer for each node.
    gmsh.option.setNumber("Mesh.Smoothing", len(points) < 20_000)
    gmsh.option.setNumber("Mesh.OldInitialDelaunay2D", len(points) > 5000)
    model.mesh.generate(2)
    tags, inner, _ = model.mesh.getNodes(2, surface)
    corners = model.mesh.getElementsByType(2, surface)[1].astype(np.int64)
    number = np.arange(-1, max(corners.max(initial=0), int(tags.max(initial=0))))
    number[tags] = len(points) + np.arange(len(tags))
    return inner.reshape(-1, 3)[:, :2], number[corners].reshape(-1, 3)


def serve() -> None:
    """Answer each request with a list of results, or with the text of an error."""
    requests: queue.SimpleQueue[list[tuple[np.ndarray, list[np.ndarray], float, float]]] = queue.SimpleQueue()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:  # the caller has gone
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        faces, answer = requests.get(), object()
        try:
            import gmsh

            if not gmsh.isInitialized():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
                for name, value in _OPTIONS.items():
                    gmsh.option.setNumber(name, value)
            answer = [fill(gmsh, *face) for face in faces]
        except (ImportError, OSError) as error:
            answer = ImportError(str(error))
        except Exception as error:  # gmsh raises nothing more specific
            answer = str(error)
        pickle.dump(answer, replies)
        replies.flush()


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    serve()
