"""From a drawing to triangles whose edges follow its curves, at any degree."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from axifem.mesh._elements import EDGES, combine, lagrange, shapes
from axifem.mesh._grid import Grid
from axifem.mesh._segments import rows
from axifem.mesh._shapes import anticlockwise, curved_cells, least_jacobians
from axifem.mesh.drawing._curves import Chords, Curves
from axifem.mesh.drawing._faces import Drawing
from axifem.mesh.drawing._sizes import ACROSS, divide, growth, refuse_estimate, too_many
from axifem.mesh.drawing._triangles import triangulate
from axifem.runtime._errors import AxifemError

MAX_CELLS = 5_000_000


@dataclass(frozen=True)
class Meshed:
    """Straight triangles, and the stretches of curves that some of their edges stand for."""

    straight: Grid
    curves: Curves
    ends: np.ndarray  # (edges, 2): the vertices at the ends of each of the ``chords``
    chords: Chords

    def grid(self, degree: int) -> Grid:
        """The cells at this degree. A curved edge's departure from its chord fades towards the opposite corner."""
        grid, chords = self.straight, self.chords
        weights = shapes(3, 1, lagrange(3, degree).points)
        coordinates = combine(weights, grid.coordinates)
        chord_of = np.full(len(grid.edges.keys), -1)
        bent = np.flatnonzero(~self.curves.straight[chords.curve])
        chord_of[grid.find_edges(self.ends[bent])] = bent
        for side, (a, b) in enumerate(EDGES[3]):
            cells = np.flatnonzero(chord_of[grid.edges.of_cells[:, side]] >= 0)
            chord, nodes = chord_of[grid.edges.of_cells[cells, side]], np.flatnonzero(weights[:, a] * weights[:, b])
            s = (1 + weights[nodes, b] - weights[nodes, a]) / 2
            along = np.where((grid.corners[cells, a] == self.ends[chord, 0])[:, None], s, 1 - s)
            t = chords.low[chord, None] * (1 - along) + chords.high[chord, None] * along
            true = rows(self.curves.at(chords.curve[chord].repeat(len(s)), t.ravel()).reshape(t.shape))
            flat = combine(np.column_stack([1 - s, s]), grid.coordinates[cells][:, [a, b]])
            fade = weights[nodes, a] * weights[nodes, b] / (s * (1 - s))
            coordinates[cells[:, None], nodes] += fade[:, None] * (true - flat)
        coordinates[..., 0] = coordinates[..., 0].clip(0)
        return replace(grid, coordinates=coordinates, degree=degree)


def mesh_drawing(drawing: Drawing, size: float | None, apart: bool, max_cells: int | None) -> Meshed:
    """Mesh each patch. With ``apart``, those of different shapes have their own nodes, at the same places."""
    curves, patches, limit = drawing.curves, drawing.patches, max_cells or MAX_CELLS
    patch_of = np.full(2 * len(curves), -1)
    for number, patch in enumerate(patches):
        patch_of[np.concatenate(patch.face.loops)] = number
    largest = min(size or curves.extent / ACROSS, curves.extent)
    refuse_estimate(sum(patch.face.area for patch in patches) / largest / largest / 0.433, limit)
    chords = divide(curves, patch_of.reshape(-1, 2) >= 0, largest, 0.5 if size else 2, limit)
    joints, ends = curves.joints
    between = len(joints) + np.arange(len(chords.curve))
    nodes = np.column_stack([between - 1, between])
    nodes[chords.low == 0, 0], nodes[chords.high == 1, 1] = ends.T
    points = np.append(joints, curves.at(chords.curve, chords.high))
    bounds = np.searchsorted(chords.curve, np.arange(len(curves) + 1))

    def run(side: int) -> np.ndarray:
        return nodes[bounds[side // 2] : bounds[side // 2 + 1], side % 2][:: 1 - 2 * (side % 2)]

    polygons, rims = [], []
    for patch in patches:
        loops = [np.concatenate([run(side) for side in loop]) for loop in patch.face.loops]
        rim, local = np.unique(np.concatenate(loops), return_inverse=True)
        loops = np.split(local, np.cumsum([len(loop) for loop in loops])[:-1])
        polygons.append((rows(points[rim] - joints[0]) / curves.extent, loops, largest / curves.extent, growth(curves)))
        rims.append(rim)
    try:
        filled = triangulate(polygons)
    except AxifemError as error:
        raise curves.error(str(error)) from None
    if (count := sum(len(triangles) for _, triangles in filled)) > limit:
        raise too_many(f"has {count:,}", limit)

    # Nodes on curves are numbered once for each part, and those inside patches come after them all.
    part = np.unique([patch.shape * apart for patch in patches], return_inverse=True)[1] * len(points)
    spare, corners, coordinates = int(part.max()) + len(points), [], []
    for rim, offset, (inner, triangles) in zip(rims, part, filled, strict=True):
        if not np.isin(np.arange(len(rim)), triangles).all():
            raise curves.error("gmsh cannot mesh the drawing. Look for curves that nearly touch, or change size.")
        corners.append(np.append(rim + offset, spare + np.arange(len(inner)))[triangles])
        coordinates.append(np.vstack([rows(points[rim]), inner * curves.extent + rows(joints[0])])[triangles])
        spare += len(inner)
    used, numbers = np.unique(np.concatenate(corners), return_inverse=True)
    owners = patch_of.reshape(-1, 2)[chords.curve]
    chord, hand = np.nonzero(owners >= 0)
    edges = np.searchsorted(used, nodes[chord] + part[owners[chord, hand], None])
    surfaces = np.arange(len(patches)).repeat([len(each) for each in corners])
    boundaries = _boundaries(drawing, patch_of, 2 * chords.curve[chord] + hand, edges, apart)
    regions = {
        name: np.flatnonzero(np.array([patch.region == name for patch in patches])[surfaces])
        for name in dict.fromkeys(patch.region for patch in patches if patch.region)
    }
    grid = Grid(numbers.reshape(-1, 3), np.concatenate(coordinates), 1, boundaries, regions, rows(joints), apart)
    return _unfolded(Meshed(grid, curves, edges, Chords(*(each[chord] for each in chords))))


def _unfolded(meshed: Meshed) -> Meshed:
    """A few slivers in the tip of a cusp may fold when they are curved. Those keep their straight edges."""
    for _ in range(0 if meshed.curves.straight.all() else 5):
        grid = anticlockwise(meshed.straight)
        curved = replace(meshed, straight=grid).grid(2)
        folded = np.flatnonzero(least_jacobians(curved, curved_cells(curved)) <= 0)
        if not 0 < len(folded) <= 20:
            break
        kept = ~np.isin(grid.find_edges(meshed.ends), grid.edges.of_cells[folded])
        meshed = replace(meshed, ends=meshed.ends[kept], chords=Chords(*(each[kept] for each in meshed.chords)))
    return meshed


def _boundaries(
    drawing: Drawing, patch_of: np.ndarray, sides: np.ndarray, edges: np.ndarray, apart: bool
) -> dict[str, np.ndarray]:
    """The named ``edges``, which lie on these ``sides``. Between parts that stay apart, each names its own side."""
    shape_of = [drawing.patches[patch].shape if patch >= 0 else None for patch in patch_of.tolist()]
    named: dict[str, list[int]] = defaultdict(list)
    for i, curve in enumerate(drawing.curves.each):
        for shape, name in sorted(curve.labels):
            own = [side for side in (2 * i, 2 * i + 1) if apart and shape_of[side] == shape]
            named[name] += own or [2 * i, 2 * i + 1]
    found = {name: edges[np.isin(sides, chosen)] for name, chosen in named.items() if name}
    return {name: ends for name, ends in found.items() if len(ends)}
