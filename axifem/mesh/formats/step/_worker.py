"""The program that cuts the half section out of a STEP file. It imports nothing of axifem's, and so no MPI."""

import json
import math
import os
import signal
import sys
import threading
from types import ModuleType
from typing import NamedTuple, TypedDict

import numpy as np

MAX_FACES = 5000
AGREEMENT = 3e-3  # between volumes, which OpenCASCADE finds only roughly within splines
_ANGLES = (0.3, 1.23, 2.05, 2.71, 3.62, 4.4, 5.15, 5.86)  # uneven, so that no pattern of holes meets them all


class Shape(TypedDict):
    name: str
    curves: list[list[list[float]]]  # points at even steps of each one's parameter; a line has two


class Answer(TypedDict, total=False):
    unavailable: str
    error: str
    shapes: list[Shape]
    wires: bool  # whether it has only curves
    volume: float  # of the solids; with it, the points are (r, z, 0)
    revolved: float  # of the section, turned
    odd: list[list[float]]  # the centres of faces that are not round
    axis: list[list[float]]  # a point and a direction


class Axis(NamedTuple):
    point: np.ndarray  # the nearest to the origin
    direction: np.ndarray


def main(gmsh: ModuleType, path: str, along: int | None) -> Answer:
    """The curves of each solid's half section, or else those of each flat face, or else all that there are."""
    model = gmsh.model
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
    model.occ.importShapes(path, highestDimOnly=False, format="step")
    model.occ.synchronize()
    if (count := len(model.getEntities(2))) > MAX_FACES:
        return {"error": f"It has {count:,} faces, and the limit is {MAX_FACES:,}. Export the one part, or its section"}
    if not model.getEntities(3) and not _is_flat(gmsh):  # a closed skin may have been saved in place of a solid
        model.occ.healShapes(fixDegenerated=False, fixSmallEdges=False, fixSmallFaces=False)
        model.occ.synchronize()
        if not model.getEntities(3):
            return {"error": "It has curved surfaces that enclose no solid. Export a solid, or the flat half section"}
    if model.getEntities(3):
        return _turned(gmsh, along)
    faces = [Shape(name=_name(gmsh, face), curves=_rim(gmsh, [face])) for face in model.getEntities(2)]
    if faces:
        return {"shapes": faces}
    curves = [_points(gmsh, curve).tolist() for _, curve in model.getEntities(1)]
    return {"shapes": [Shape(name="", curves=curves)], "wires": True}


def _is_flat(gmsh: ModuleType) -> bool:
    if not gmsh.model.getEntities(2):
        return True
    points = np.vstack([_probes(gmsh, face)[0] for _, face in gmsh.model.getEntities(2)])
    widths = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    return bool(widths[2] < 1e-6 * widths[0])


def _name(gmsh: ModuleType, entity: tuple[int, int]) -> str:
    names = [name.partition(" & ")[0].strip() for name in gmsh.model.getEntityName(*entity).split("/")[1:]]
    unnamed = ("solid", "compound", "shell", "face", "none", "(unsaved)", "")
    return next((n for n in names[::-1] if n.lower() not in unnamed and not n.startswith(("Open CASCADE", "=>"))), "")


def _points(gmsh: ModuleType, curve: int, count: int = 513) -> np.ndarray:
    (low,), (high,) = gmsh.model.getParametrizationBounds(1, curve)
    steps = np.linspace(low, high, 2 if gmsh.model.getType(1, curve) == "Line" else count)
    return np.reshape(gmsh.model.getValue(1, curve, steps), (-1, 3))


def _rim(gmsh: ModuleType, faces: list[tuple[int, int]], frame: np.ndarray | None = None) -> list[list[list[float]]]:
    """The curves round the faces. ``frame`` has the rows of an origin, and the directions of r and z."""
    curves = [_points(gmsh, abs(curve)) for _, curve in gmsh.model.getBoundary(faces, oriented=False)]
    return [(c if frame is None else (c - frame[0]) @ np.vstack([frame[1:], [0, 0, 0]]).T).tolist() for c in curves]


def _probes(gmsh: ModuleType, face: int) -> tuple[np.ndarray, np.ndarray]:
    """Points spread over a face's surface, and the normals there."""
    low, high = map(np.array, gmsh.model.getParametrizationBounds(2, face))
    steps = np.array([(u, v) for u in (0.07, 0.31, 0.58, 0.92) for v in (0.09, 0.37, 0.64, 0.94)])
    at = (low + steps * (high - low)).ravel()
    return np.reshape(gmsh.model.getValue(2, face, at), (-1, 3)), np.reshape(gmsh.model.getNormal(face, at), (-1, 3))


def _fitted(points: np.ndarray, normals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A point and the direction of the line that the normals come nearest to meeting."""
    points, normals = points.reshape(-1, 3), np.nan_to_num(normals.reshape(-1, 3))
    moments = np.cross(points - points[0], normals)
    offsets = np.linalg.lstsq(normals, moments, rcond=1e-9)[0]
    direction = np.linalg.svd(moments - normals @ offsets, full_matrices=False)[2][-1]
    return points[0] + np.cross(offsets @ direction, direction), direction


def _axes(gmsh: ModuleType, points: np.ndarray, normals: np.ndarray, along: int | None) -> list[Axis]:
    """Where the axis may lie: through each circle, or where the normals of a curved face meet, or of all of them."""
    found = []
    for _, curve in gmsh.model.getEntities(1):
        if len(on := _points(gmsh, curve, 4)) == 4:
            a, b = on[1:3] - on[0]
            if (square := (normal := np.cross(a, b)) @ normal) > 1e-12 * (a @ a) * (b @ b) and a @ a > 1e-14:
                found.append((on[0] + np.cross((a @ a) * b - (b @ b) * a, normal) / (2 * square), normal))
    for solid in gmsh.model.getEntities(3):  # a ball has any axis
        found += [(np.array(gmsh.model.occ.getCenterOfMass(*solid)), direction) for direction in np.eye(3)[[1, 2, 0]]]
    found += [_fitted(*face) for face in [*zip(points, normals, strict=True), (points, normals)] if len(points)]
    axes = []
    for point, direction in found:
        direction = direction / np.linalg.norm(direction)
        direction = np.where(np.abs(direction) < 1e-10, 0, direction)
        direction *= np.sign(direction[np.abs(direction).round(9).argmax()])
        if along is None or direction[along] > 1 - 1e-6:
            axes.append(Axis(point - (point @ direction) * direction, direction))
    return list({tuple(np.round(axis, 9).ravel() + 0.0): axis for axis in axes}.values())


def _turned(gmsh: ModuleType, along: int | None) -> Answer:
    """The axis is the one about which the most area is round: there, every normal meets the axis."""
    model, solids = gmsh.model, gmsh.model.getEntities(3)
    faces = sorted({abs(face) for _, face in model.getBoundary(solids, combined=False, oriented=False)})
    points, normals = map(np.array, zip(*(_probes(gmsh, face) for face in faces), strict=True))
    areas = np.array([model.occ.getMass(2, face) for face in faces])
    curved = np.ptp(normals, axis=1).max(axis=1) > 1e-6
    box = np.reshape(model.getBoundingBox(-1, -1), (2, 3))
    size, moments = float(np.linalg.norm(box[1] - box[0])), np.cross(points - box[0], normals)

    def twists(axis: Axis) -> np.ndarray:
        turning = moments @ axis.direction - normals @ np.cross(axis.direction, axis.point - box[0])
        return np.abs(np.nan_to_num(turning)).max(axis=1) / size

    def merit(axis: Axis) -> tuple[bool, float, float]:
        twist = twists(axis)
        is_round = twist < 1e-4
        return bool(curved[is_round].any()), round(areas @ is_round / areas.sum(), 6), -round(twist @ is_round, 10)

    axis = max(_axes(gmsh, points[curved], normals[curved], along), key=merit)
    if not merit(axis)[0]:
        about = "any axis" if along is None else f"an axis along {'xyz'[along]}. Leave axis out to have it found"
        return {"error": f"It is no body of revolution: none of its curved faces is round about {about}"}
    odd = sorted(np.flatnonzero(twists(axis) >= 1e-4), key=lambda i: -areas[i])
    answer: Answer = {
        "volume": sum(abs(model.occ.getMass(*solid)) for solid in solids),
        "odd": [list(model.occ.getCenterOfMass(2, faces[i])) for i in odd],
        "axis": [axis.point.tolist(), axis.direction.tolist()],
    }
    names = [_name(gmsh, solid) for solid in solids]
    cuts = [_cut(gmsh, solids, names, axis, _ANGLES[0], box)]
    if odd or abs(cuts[0][0] / answer["volume"] - 1) > AGREEMENT:
        cuts += [_cut(gmsh, solids, names, axis, angle, box) for angle in _ANGLES[1:]]
    # The section that most angles share is the body's own. Of equals, the one nearest in volume is taken.
    shares = [sum(math.isclose(one, other, rel_tol=1e-6) for other, _ in cuts) * (one > 0) for one, _ in cuts]
    revolved, shapes = cuts[max(range(len(cuts)), key=lambda i: (shares[i], -abs(cuts[i][0] - answer["volume"])))]
    return answer | {"revolved": revolved, "shapes": shapes}


def _cut(
    gmsh: ModuleType, solids: list[tuple[int, int]], names: list[str], axis: Axis, angle: float, box: np.ndarray
) -> tuple[float, list[Shape]]:
    """The volume that the half section at this angle would sweep out, and that section."""
    occ, z = gmsh.model.occ, axis.direction
    x = np.cross(z, np.eye(3)[np.abs(z).argmin()])
    r = (math.cos(angle) * x + math.sin(angle) * np.cross(z, x)) / np.linalg.norm(x)
    middle = axis.point + (box.mean(axis=0) @ z) * z
    reach = np.linalg.norm(box[1] - box[0]) + np.linalg.norm(box.mean(axis=0) - middle)
    corners = [occ.addPoint(*(middle + reach * (a * r + b * z))) for a, b in ((0, -1), (1, -1), (1, 1), (0, 1))]
    sheet = occ.addPlaneSurface([occ.addCurveLoop([occ.addLine(corners[i - 1], corners[i]) for i in range(4)])])
    volume, shapes = 0.0, []
    for solid, name in zip(solids, names, strict=True):
        common = occ.intersect([(2, sheet)], [solid], removeObject=False, removeTool=False)[0]
        occ.synchronize()
        if faces := [face for face in common if face[0] == 2]:
            volume += sum(math.tau * occ.getMass(*f) * ((occ.getCenterOfMass(*f) - axis.point) @ r) for f in faces)
            shapes.append(Shape(name=name, curves=_rim(gmsh, faces, np.array([axis.point, r, z]))))
    return volume, shapes


def _answer(path: str, along: int | None) -> Answer:
    try:
        import gmsh
    except (ImportError, OSError) as error:
        return {"unavailable": str(error)}
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    try:
        return main(gmsh, path, along)
    except Exception as error:  # gmsh raises nothing more specific
        return {"error": f"OpenCASCADE cannot read or cut it: {str(error).replace(path, 'it')}. Export it again"}


def _end_with_parent() -> None:
    while os.read(0, 1):
        pass
    os._exit(1)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    asked = json.loads(sys.argv[1])
    sys.path += asked["modules"]
    reply = json.dumps(_answer(asked["path"], asked["along"]))
    with open(asked["reply"], "w") as file:
        file.write(reply)
    os._exit(0)
