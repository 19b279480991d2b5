"""Naming boundaries and regions by their position, and finding what has no name."""

from collections.abc import Callable, Iterable

import numpy as np

from axifem.mesh._distribute import gathered
from axifem.mesh._grid import Grid
from axifem.mesh._mesh import Mesh
from axifem.mesh._stretches import nearest_stretches, unnamed_stretches
from axifem.runtime._errors import AxifemError, pair
from axifem.runtime._ranks import anywhere, on_root, together

type PositionTest = Callable[[np.ndarray, np.ndarray], np.typing.ArrayLike]


def name_boundary(mesh: Mesh, name: str, test: PositionTest) -> None:
    _check_new(mesh, "boundary", name)
    ends = mesh.edge_ends(mesh.exterior)
    chosen = _passing(test, ends.reshape(-1, 2)).reshape(-1, 2).all(axis=1)
    if not anywhere(chosen.any()):
        raise AxifemError(
            f"No edge of the outline passes the test for {name!r} at both ends. {mesh.extent()} "
            "Compare positions with numpy.isclose, not with ==."
        )
    mesh.boundaries[name] = mesh.exterior[chosen]


def name_nearest(mesh: Mesh, name: str, near: object) -> None:
    """Name the curve nearest to a point, or to each of a list of points."""
    _check_new(mesh, "boundary", name)
    given = list(near) if isinstance(near, Iterable) and not isinstance(near, str) else []
    several = bool(given) and all(isinstance(each, Iterable) and not isinstance(each, str) for each in given)
    points = np.array([complex(*pair("near", each)) for each in (given if several else [given or near])])
    for point in points[np.abs(points - complex(*(mesh.low + mesh.high) / 2)) > 2 * mesh.size][:1]:
        raise AxifemError(
            f"The point ({point.real:g}, {point.imag:g}) for {name!r} is far from the section. Check its units. "
            + mesh.extent()
        )
    sides = _of_whole(mesh, lambda grid: nearest_stretches(grid, points))
    topology, count = mesh.dolfinx.topology, mesh.dolfinx.ufl_cell().num_facets
    here = np.add.outer(count * np.asarray(topology.original_cell_index, dtype=np.int64), np.arange(count))
    facets = np.unique(topology.connectivity(2, 1).array[np.isin(here.ravel(), sides)])
    mesh.boundaries[name] = facets[facets < topology.index_map(1).size_local]


def unnamed_curves(mesh: Mesh) -> list[np.ndarray]:
    """A polyline of (r, z) rows for each curve of the outline that no boundary names, from the lowest one up."""
    return _of_whole(mesh, lambda grid: unnamed_stretches(grid, set(grid.boundaries) - mesh.outlines))


def name_region(mesh: Mesh, name: str, test: PositionTest) -> None:
    _check_new(mesh, "region", name)
    chosen = _passing(test, mesh.centres())
    if not anywhere(chosen.any()):
        raise AxifemError(f"No cell's centre passes the test for {name!r}. {mesh.extent()}")
    mesh.regions[name] = np.flatnonzero(chosen).astype(np.int32)


def _check_new(mesh: Mesh, kind: str, name: str) -> None:
    if not isinstance(name, str) or not name:
        raise AxifemError(f"The name of a {kind} must be text, not {name!r}.")
    if (kind, name) in mesh.numbered:
        mesh.numbered.remove((kind, name))
    elif name in (mesh.boundaries if kind == "boundary" else mesh.regions):
        raise AxifemError(f"There is already a {kind} {name!r}. Choose another name.")


def _of_whole[T](mesh: Mesh, work: Callable[[Grid], T]) -> T:
    """What ``work`` makes of the whole grid on rank 0, on every rank."""
    grid = gathered(mesh)

    def result() -> T:
        assert grid is not None
        return work(grid)

    return on_root(result)


def _passing(test: PositionTest, points: np.ndarray) -> np.ndarray:
    passed = np.zeros(len(points), dtype=bool)
    with together():
        if len(points):
            try:
                answer = np.asarray(test(points[:, 0].copy(), points[:, 1].copy()))
                np.copyto(passed, answer, casting="no")
            except (TypeError, ValueError) as error:
                raise AxifemError(
                    f"The test must take arrays r and z and give True or False for each point ({error}). "
                    "Use numpy's functions, and join conditions with & and |, as in (r < 1) & (z > 0)."
                ) from error
    return passed
