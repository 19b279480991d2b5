"""Which faces of a CAD drawing are solid, and what they are called.

Faces that touch are solid, and a loop within one is a hole. Closed shapes say more: a face between them is void.
"""

from collections import Counter, defaultdict

import numpy as np

from axifem.mesh._pieces import components
from axifem.mesh._segments import spot
from axifem.mesh.drawing._curves import Curves
from axifem.mesh.drawing._faces import OUTSIDE, Drawing, Face, Patch, enclosing, find_faces, point_of


def bodies(curves: Curves, warnings: list[str]) -> Drawing:
    """The drawing that a closed network of curves shows. The name in a label is that of a layer."""
    faces, left = find_faces(curves)
    for i in np.flatnonzero(left[::2] == left[1::2])[:1]:
        ends = curves.each[i][:2]
        raise curves.error(f"The curve from {spot(ends[0])} to {spot(ends[1])} bounds nothing. Delete it.", ends)
    shapes = _Shapes(curves, left)
    patches: dict[int, Patch] = {}
    doubts: dict[str, complex] = {}
    for i in sorted(range(len(faces)), key=lambda i: _depth(faces, i)):
        face, nest = faces[i], shapes.round_face(i, faces[i])
        host = patches.get(face.within)
        if host is not None:  # a hole, unless another layer draws it again as an insert
            nest = [key for key in nest if shapes.layers[key] != host.region] if len(nest) > 1 else []
        elif nest and sum(shapes.layers[key] == shapes.layers[nest[0]] for key in nest) % 2 == 0:
            doubts["a hole, as it lies within another outline. If it is solid, put it on a layer of its own"] = (
                point_of(curves, face)
            )
            nest = []
        if nest:
            patches[i] = Patch(face, shapes.numbers[nest[0]], shapes.layers[nest[0]])
        elif host is None and face.network in shapes.open_networks:
            rim = [curves.each[side // 2] for side in face.loops[0]]
            names = {name for curve in rim for shape, name in curve.labels if (shape, face.network) not in shapes.keys}
            patches[i] = Patch(face, -1 - i, names.pop() if len(names) == 1 else "")
            if not any(
                left[s ^ 1] == face.within and (c.start.real or c.end.real or not c.straight)
                for s, c in zip(face.loops[0], rim, strict=True)
            ):
                doubts["solid, as other faces surround it. If it is a void, draw each part as a closed polyline"] = (
                    point_of(curves, face)
                )
    warnings += [f"The face beside {spot(point)} was taken to be {doubt}." for doubt, point in doubts.items()]
    if not patches:
        raise curves.error("Its curves enclose no area. Draw the outline of the half section.")
    return Drawing(curves, list(patches.values()))


def _depth(faces: list[Face], face: int) -> int:
    depth = 0
    while (face := faces[face].within) != OUTSIDE:
        depth += 1
    return depth


class _Shapes:
    """The shapes that close. One that lies in several networks counts once in each."""

    def __init__(self, curves: Curves, left: np.ndarray) -> None:
        points, ends = curves.joints
        networks = components(len(points), *ends.T)[ends[:, 0]].tolist()
        visits: Counter[tuple[int, int, int]] = Counter()
        layers = {}
        for curve, network, pair in zip(curves.each, networks, ends.tolist(), strict=True):
            for shape, name in curve.labels:
                layers[shape, network] = name
                visits.update((shape, network, end) for end in pair)
        unclosed = {key[:2] for key, count in visits.items() if count % 2}
        self.keys = {key: i for i, key in enumerate(key for key in sorted(layers) if key not in unclosed)}
        self.numbers, self._networks = [shape for shape, _ in self.keys], [network for _, network in self.keys]
        self.layers = [layers[key] for key in self.keys]
        of_curve = [
            frozenset(self.keys[shape, network] for shape, _ in curve.labels if (shape, network) in self.keys)
            for curve, network in zip(curves.each, networks, strict=True)
        ]
        self.open_networks = {network for network, keys in zip(networks, of_curve, strict=True) if not keys}
        self._curves, self._inside = curves, enclosing(left, of_curve.__getitem__)
        self._covers: dict[int, set[int]] = defaultdict(set)
        for face, keys in self._inside.items():
            for key in keys:
                self._covers[key].add(face)

    def round_face(self, number: int, face: Face) -> list[int]:
        """The shapes of its own network that a face lies in, from the innermost out. A doubled one counts once."""
        own = [key for key in self._inside[number] if self._networks[key] == face.network]
        nest: list[int] = []
        for key in sorted(own, key=lambda key: (len(self._covers[key]), not self.layers[key], key)):
            if nest and not self._covers[nest[-1]] <= self._covers[key]:
                point = point_of(self._curves, face)
                raise self._curves.error(f"Two outlines overlap at {spot(point)}. Let them share an edge.", [point])
            if not any(self.layers[key] == self.layers[k] and self._covers[key] == self._covers[k] for k in nest):
                nest.append(key)
        return nest
