"""The Gauss points of the weak form on some edges of cells."""

import basix
import numpy as np

from axifem.physics._space import Space


class Edges:
    """Arrays run over the facets, and then over the points of each."""

    def __init__(self, space: Space, facets: np.ndarray) -> None:
        self.cells, sides = space.mesh.sides(facets).T
        self.nodes, kind = space.cell_nodes[self.cells], space.mesh.dolfinx.basix_cell()
        along, weights = basix.make_quadrature(basix.CellType.interval, space.quadrature_degree)
        corners = basix.geometry(kind)
        first, last = np.moveaxis(corners[np.array(basix.topology(kind)[1])], 1, 0)
        reference = first[:, None] + along * (last - first)[:, None]
        geometry, basis = (
            np.array([element.tabulate(1, points)[..., 0] for points in reference])[sides]
            for element in (space.geometry, space.basis)
        )
        mapped = geometry @ space.mesh.cell_points()[self.cells, None]
        self.points, jacobians = mapped[:, 0], np.moveaxis(mapped[:, 1:], 1, 2)
        tangents = np.einsum("fk,fpki->fpi", (last - first)[sides], jacobians)
        self.areas = 2 * np.pi * self.points[..., 0] * np.linalg.norm(tangents, axis=-1) * weights
        self.shapes = np.where(np.abs(basis[:, 0]) < 1e-13, 0.0, basis[:, 0])
        outward, inverses = basix.cell.facet_outward_normals(kind), np.linalg.inv(jacobians)
        normals = np.einsum("fpik,fk->fpi", inverses, outward[sides])
        lengths = np.linalg.norm(normals, axis=-1)
        self.depths = (np.ptp(outward @ corners.T, axis=1)[sides, None] / lengths).mean(axis=1)  # of the cells
        self._slopes = np.einsum("fpk,fkpn->fpn", np.einsum("fpi,fpik->fpk", normals, inverses), basis[:, 1:])
        self._slopes /= lengths[..., None]

    def values(self, nodal: np.ndarray) -> np.ndarray:
        return np.einsum("fpn,fn->fp", self.shapes, nodal[self.nodes])

    def outward_slopes(self, nodal: np.ndarray) -> np.ndarray:
        return np.einsum("fpn,fn->fp", self._slopes, nodal[self.nodes])
