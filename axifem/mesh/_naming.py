"""Naming boundaries and regions by their position."""

from collections.abc import Callable

import numpy as np

from axifem.mesh._mesh import Mesh
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere, together

type PositionTest = Callable[[np.ndarray, np.ndarray], np.typing.ArrayLike]


def name_boundary(mesh: Mesh, name: str, test: PositionTest) -> None:
    _check_new("boundary", name, mesh.boundaries)
    ends = mesh.edge_ends(mesh.exterior)
    chosen = _passing(test, ends.reshape(-1, 2)).reshape(-1, 2).all(axis=1)
    if not anywhere(chosen.any()):
        raise AxifemError(
            f"No edge of the outline passes the test for {name!r} at both ends. {mesh.extent()} "
            "Compare positions with numpy.isclose, not with ==."
        )
    mesh.boundaries[name] = mesh.exterior[chosen]


def name_region(mesh: Mesh, name: str, test: PositionTest) -> None:
    _check_new("region", name, mesh.regions)
    chosen = _passing(test, mesh.centres())
    if not anywhere(chosen.any()):
        raise AxifemError(f"No cell's centre passes the test for {name!r}. {mesh.extent()}")
    mesh.regions[name] = np.flatnonzero(chosen).astype(np.int32)


def _check_new(kind: str, name: str, taken: dict[str, np.ndarray]) -> None:
    if not isinstance(name, str) or not name:
        raise AxifemError(f"The name of a {kind} must be text, not {name!r}.")
    if name in taken:
        raise AxifemError(f"There is already a {kind} {name!r}. Choose another name.")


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
