"""From the loads and prescribed motions of a model to their pieces."""

import functools
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from mpi4py import MPI

from axifem.physics._loads import Action
from axifem.physics._problem import Problem
from axifem.physics._resolution import check_resolved
from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.physics.around import _nodal as nodal
from axifem.physics.around._circles import NOISE, Circles, Formula, MeanSize, Series, series_of
from axifem.physics.around._given import HIGHEST, PART_OF_CIRCLE
from axifem.physics.around._pieces import FEW, EntangledPiece, Piece
from axifem.physics.around._polynomial import degree_of
from axifem.physics.around._separate import separated
from axifem.physics.heat._rises import Confined
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import anywhere, together, total

_PROBED = 10_000  # points at which to look for the wavenumbers in a body
_SIDEWAYS = {"x": 1, "y": 1j, "moment_y": 1, "moment_x": -1j}  # a + ib of wavenumber 1


def formula_of(value: Value) -> Value:
    return value.formulas[0] if isinstance(value, Confined) else value


def varies(action: Action) -> bool:
    """Whether any of it differs from one angle to another."""
    values = action.values
    return action.angle is not None or any(key in _SIDEWAYS or formula_of(values[key]).in_angle for key in values)


def split_loads(problem: Problem, times: Sequence[float]) -> tuple[list[Action], list[Piece]]:
    """What is the same all round, and the pieces of the rest. ``times`` are some of those of the analysis."""
    plain, pieces = [], []
    for load in problem.loads:
        if not varies(load):
            plain.append(load)
        elif load.kind not in ("force", "gravity"):
            pieces += [piece for key in load.values for piece in split_value(problem, load, key, times)]
        elif load.angle is not None:
            pieces += _at_one_angle(problem, load)
        else:
            pieces += [_sideways(problem, load, key) for key in load.values if key in _SIDEWAYS]
            if even := {key: value for key, value in load.values.items() if key not in _SIDEWAYS}:
                plain.append(replace(load, values=even))
    return plain, _merged(pieces)


def split_value(problem: Problem, action: Action, key: str, times: Sequence[float]) -> list[Piece]:
    space, value = problem.space, formula_of(action.values[key])
    products, pieces = separated(value.expression), []
    if products is None:
        pieces.append(_entangled(space, replace(action, values={key: value}), value, times))
    for g, h in products or ():
        shape = Value(space.mesh, value.name, g, "xtn")
        confined = action.kind == "temperature" and action.cells is not None
        own = replace(action, values={key: Confined(space, shape, action.cells) if confined else shape})  # type: ignore[arg-type]
        forces = None if action.kind in ("fix", "temperature") else nodal.integrated(problem, own)
        pieces.append(Piece(own, series_of(h, value.name), forces, names=[action.name]))
        if value.in_angle and degree_of(h) > HIGHEST and Formula(h, value.name).misses_a_turn():
            _warn_of_turn(value)
    if action.kind == "fix" and any(_has_step(piece) for piece in pieces):
        raise AxifemError(
            f"{value.name} has a step round the circle, which would tear the body. fix holds the whole circle, also "
            f"where its value is 0, and cannot hold only a part. {PART_OF_CIRCLE}"
        )
    return pieces


def _has_step(piece: Piece) -> bool:
    """The coefficients of a step fall as 1/n, and those of a kink as 1/n²."""
    top = 256 if isinstance(piece, EntangledPiece) else HIGHEST
    sizes = np.abs(piece.series.factors) * np.arange(HIGHEST + 1)
    return bool(
        sizes[top // 2 : top].max() > max(0.6 * sizes[top // 8 : top // 4].max(), 1e3 * top * piece.series.noise)
    )


def _warn_of_turn(value: Value) -> None:
    warn(
        f"{value.name} seems to count on angles beyond ±π, but model.theta runs from −π to π, so a part of it may be "
        "missing. Use sector=, or write it with ufl.cos(model.theta - centre), which has no seam."
    )


def _entangled(space: Space, action: Action, value: Value, times: Sequence[float]) -> Piece:
    """One that changes in time may have any term at some time."""
    if value.on_normal:
        raise AxifemError(f"{value.name} must have the normal as a factor of its own, apart from model.theta.")
    if action.point is not None:
        points = np.array([action.point])
    elif action.facets is not None:
        points = nodal.GaussPoints(space, action, "z").points.reshape(-1, 2)
    else:
        points = space.quadrature[1][slice(None) if action.cells is None else action.cells]
        if total(points.size) > 2 * _PROBED:  # the centre and two opposite corners of each cell then do
            points = np.stack([points.mean(axis=1), points[:, 0], points[:, -1]])
        points = points.reshape(-1, 2)
    in_body = action.point is None and action.facets is None
    circles, top = Circles(value, 128 if in_body else 512), 128 if in_body else 256
    sizes, moments = np.zeros(2 * top + 2), times if value.in_time else times[:1]
    with together():
        for t in moments[:: -(-len(moments) // 4)]:
            table = circles.table(points, t, top)[:, : top + 1]
            sizes = np.maximum(sizes, np.abs([table.real, table.imag]).max(axis=1, initial=0).T.ravel())
        doubtful = any(circles.formula.misses_a_turn(points[:: len(points) // 200 + 1], t) for t in moments)
    if action.facets is not None and action.kind != "fix":
        check_resolved(space, action.facets, MeanSize(value), 2 * space.quadrature_degree)
    if anywhere(doubtful):
        _warn_of_turn(value)
    factors = np.zeros(HIGHEST + 1, dtype=complex)
    factors[: top + 1] = total(sizes, MPI.MAX).view(complex)
    size, present = float(np.abs(factors).max()), np.flatnonzero(factors)
    if len(moments) > 1:
        factors.view(float)[factors.view(float) == 0] = NOISE * (size or 1.0)
    elif len(present) > FEW or factors[top // 2 :].any():  # the rest keep its symmetries
        beyond = np.arange(top + 1, HIGHEST + 1)
        families = complex(factors.real[1:].any(), factors.imag.any())
        factors[beyond[beyond % np.gcd.reduce(present) == 0]] = NOISE * size * families
    return EntangledPiece(space, action, Series(factors, NOISE * size / 2, True), circles)


def _only(n: int, factor: complex) -> Series:
    return Series(np.where(np.arange(HIGHEST + 1) == n, factor, 0j), NOISE * abs(factor), False)


def _total(load: Action, key: str, value: Value, series: Series, unit: Callable[[], np.ndarray]) -> Piece:
    """A constant goes into the series, so that forces on one place can cancel."""
    if not value.in_time:
        size = value.now(0.0)
        value, series = (
            Value(value.mesh, value.name, 1.0),
            Series(size * series.factors, abs(size) * series.noise, series.tail),
        )
    unit, action = functools.cache(unit), replace(load, values={key: value})
    return Piece(action, series, lambda t: value.now(t) * unit(), spread=False, names=[load.name])


def _sideways(problem: Problem, load: Action, key: str, value: Value | None = None, by: complex = 1) -> Piece:
    value, series = value or load.values[key], _only(1, by * _SIDEWAYS[key])
    if load.kind == "gravity":
        forces = nodal.weight_sideways(problem, load, value)
        return Piece(replace(load, values={"x": value}), series, forces, names=[load.name])
    name, unit = ("moment_y", nodal.tilting) if "moment" in key else ("x", nodal.sideways)
    return _total(load, name, value, series, lambda: unit(problem, load))


def _at_one_angle(problem: Problem, load: Action) -> Iterator[Piece]:
    assert load.angle is not None
    cos, sin, space = np.cos(load.angle), np.sin(load.angle), problem.space
    waves = np.exp(1j * load.angle * np.arange(HIGHEST + 1))
    for key, value in load.values.items():
        if load.point is not None and load.point[0] <= space.axis_width:  # a circle of no size
            axial = functools.partial(nodal.at_one_angle, problem, load, "z")
            if key == "z":
                yield _total(load, key, value, _only(0, 1), axial)
            else:
                yield _sideways(problem, load, "x", value, _SIDEWAYS.get(key, waves[1]))
            continue
        shares = {"x": {"r": cos, "theta": -sin}, "y": {"r": sin, "theta": cos}}.get(key, {key: 1.0})
        if key == "torque":
            shares = {"theta": 1 / total(nodal.at_one_angle(problem, load, "z")[:, 1] @ space.points[:, 0])}
        for component, share in shares.items():
            unit = functools.partial(nodal.at_one_angle, problem, load, component)
            piece = _total(
                load, component, value, Series(share * waves, NOISE * max(map(abs, shares.values())), True), unit
            )
            piece.angles.append(load.angle)
            yield piece


def _merged(pieces: list[Piece]) -> list[Piece]:
    """Those that differ only in their series become one, so that the terms which cancel are never solved."""
    kept: dict[object, Piece] = {}
    for piece in pieces:
        action, source = piece.action, piece.action.amplitude.source
        members = (each for each in (action.facets, action.cells) if each is not None)
        place = action.point, action.cells is None, int(total(sum(zlib.crc32(each.tobytes()) for each in members)))
        course = source.expression if isinstance(source, Value) else id(source)
        shape = (
            id(piece) if isinstance(piece, EntangledPiece) else formula_of(action.values[piece.component]).expression
        )
        first = kept.setdefault((action.kind, piece.component, place, course, shape, action.reference), piece)
        if first is not piece:
            a, b = first.series, piece.series
            first.series = Series(a.factors + b.factors, a.noise + b.noise, a.tail or b.tail)
            first.angles += piece.angles
            first.names += piece.names
    return list(kept.values())
