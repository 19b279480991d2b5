"""A drawing from a STEP file: a flat face as it is, or the half section of a turned solid."""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from axifem.mesh._plane import AXES, orientation
from axifem.mesh._segments import spot
from axifem.mesh.drawing._bodies import bodies
from axifem.mesh.drawing._curves import Curve, Curves, Label, arc, spline
from axifem.mesh.drawing._faces import Drawing, Patch, enclosing, find_faces, point_of
from axifem.mesh.drawing._tidying import on_positive_side, tidied
from axifem.mesh.drawing._triangles import without_gmsh
from axifem.mesh.formats import METRES
from axifem.mesh.formats._process import run_worker
from axifem.mesh.formats.step._worker import AGREEMENT, Answer
from axifem.runtime._errors import AxifemError
from axifem.runtime._text import read_bytes, read_text

_LIMIT = 100_000_000
_PATIENCE = 300  # seconds


def read_step(path: Path, axis: str | None, scale: float, units: str | None, warnings: list[str]) -> Drawing:
    """The half section, in millimetres unless there are ``units``. If there are several bodies, each is a region."""
    answer, scale = _ask(path, axis), scale * 1e-3 / METRES[units or "mm"]
    shapes = answer["shapes"]
    if not any(shape["curves"] for shape in shapes):
        raise AxifemError("It holds no solid, face or curve that gives a section. Export it again, as a solid.")
    radial, axial = 0, 1
    if "volume" in answer:
        warnings += _not_round(answer, scale)
    else:
        points = np.concatenate([curve for shape in shapes for curve in shape["curves"]])
        radial, axial, _ = orientation(points, axis, scale, [])
    each = [
        _curve(scale * np.array(points)[:, [radial, axial]] @ [1, 1j])._replace(labels=frozenset([Label(number)]))
        for number, shape in enumerate(shapes)
        for points in shape["curves"]
    ]
    curves = on_positive_side(tidied(Curves(each), warnings), radial, axial, warnings)
    if answer.get("wires"):
        return bodies(curves, warnings)
    names = [shape["name"] or (str(i) if len(shapes) > 1 else "") for i, shape in enumerate(shapes, start=1)]
    return Drawing(curves, _patches(curves, names))


def _ask(path: Path, axis: str | None) -> Answer:
    text = read_text(path, limit=_LIMIT).lstrip()
    if "ISO-10303-21" not in text[:10_000]:
        raise AxifemError(f"It is {'not a STEP file' if text else 'empty'}. Export the part as STEP.")
    if "END-ISO-10303-21" not in text:
        raise AxifemError("The file ends early. Export or copy it again.")
    with tempfile.TemporaryDirectory(prefix="axifem-") as scratch:
        if text.encode() != read_bytes(path, limit=_LIMIT).replace(b"\r\n", b"\n"):  # OpenCASCADE takes plain text
            path = Path(scratch, "part.step")
            path.write_bytes(text.encode())
        request: dict[str, object] = {"path": str(path), "along": axis and AXES.index(axis)}
        try:
            outcome = run_worker(Path(__file__).with_name("_worker.py"), request, Path(scratch), path.parent, _PATIENCE)
        except subprocess.TimeoutExpired:
            raise AxifemError(f"It was not cut within {_PATIENCE} s. Export its half section as a flat face.") from None
    if outcome.reply is None:
        raise AxifemError(f"OpenCASCADE crashed on it (status {outcome.status}). Export it again, or its half section.")
    answer: Answer = json.loads(outcome.reply)
    if "unavailable" in answer:
        raise without_gmsh(answer["unavailable"])
    if "error" in answer:
        raise AxifemError(f"{answer['error']}.")
    return answer


def _not_round(answer: Answer, scale: float) -> list[str]:
    volume, revolved, odd = answer["volume"] * scale**3, answer["revolved"] * scale**3, answer["odd"]
    if not odd and abs(revolved / volume - 1) <= AGREEMENT:
        return []
    faces = ""
    if odd:
        (point, direction), centre = np.array(answer["axis"]), np.array(odd[0])
        where = scale * complex(np.linalg.norm(np.cross(centre - point, direction)), centre @ direction)
        faces = f" {len(odd)} of its faces are not, the largest near {spot(where)}."
    return [
        f"The solid is not round all the way.{faces} Holes, keyways, flats and lugs are lost: the solid has the volume "
        f"{volume:.6g}, and the section that was taken gives {revolved:.6g}, which is "
        f"{100 * abs(revolved / volume - 1):.3g} % {'more' if revolved > volume else 'less'}. Stresses near them are "
        "not those of the real part."
    ]


def _curve(points: np.ndarray) -> Curve:
    """The line, the arc or the spline through points that lie close together along it."""
    start, end, steps = complex(points[0]), complex(points[-1]), np.diff(points)
    length = np.abs(steps).sum()
    if length <= abs(end - start) * (1 + 1e-13):
        return Curve(start, end)
    turns = np.angle(steps[1:] * steps[:-1].conj())
    if np.ptp(np.abs(steps)) < 1e-10 * length and np.ptp(turns) < 1e-9 and abs(end - start) > 1e-3 * length:
        return arc(start, end, float(turns.mean() * len(steps)))
    from scipy.interpolate import CubicSpline

    return spline(CubicSpline(np.linspace(0, 1, len(points)), points), np.linspace(0, 1, 33))


def _patches(curves: Curves, names: list[str]) -> list[Patch]:
    faces, left = find_faces(curves)
    inside = enclosing(left, lambda i: frozenset(label.shape for label in curves.each[i].labels))
    for i, face in enumerate(faces):
        if len(inside[i]) > 1:
            point, (one, other, *_) = point_of(curves, face), sorted(inside[i])
            message = f"The bodies {names[one]!r} and {names[other]!r} overlap at {spot(point)}. Cut one by the other."
            raise curves.error(message, [point])
    patches = [Patch(face, shape, names[shape]) for i, face in enumerate(faces) for shape in inside[i]]
    if not patches:
        raise curves.error("Its section has no area. Export it again.")
    return sorted(patches, key=lambda patch: patch.shape)
