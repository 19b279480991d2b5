"""A state's row of probes.csv: its probes, reactions, linearised stresses, joints and heat."""

import cmath
from collections.abc import Iterator

import numpy as np

from axifem.results._history import AXES, Column, Row
from axifem.results._principal import MEASURES
from axifem.run._joints import joint_cells
from axifem.run._lines import line_cells, measures_of
from axifem.run._study import Result, Study
from axifem.state._field import Field
from axifem.state._state import State, peaks_of, solution_of

type Cells = Iterator[tuple[Column, complex]]


def row_of(study: Study, state: Result) -> Row:
    if isinstance(state, Field):
        return _of_field(study, state)
    return _of_shape(study, state) if state in study.labels else _of_state(study, state)


def _of_shape(study: Study, state: State) -> Row:
    """A buckling mode or a wave. A spiral has no one sign round the circle, so it gives amplitudes."""
    row = dict(study.labels[state])
    for name, probe in study.case.tables.get("probes", {}).items():
        for axis, u in state.displacement(*probe["at"], angle=probe.get("angle"))._asdict().items():
            row[Column(f"u_{axis}", "probes", name)] = abs(u) if isinstance(u, complex) else float(u)
    return row


def _of_field(study: Study, field: Field) -> Row:
    assert study.heating is not None
    return {Column("time"): field.time} | _thermometers(study, field) | study.heating.cells_of(field)


def _thermometers(study: Study, state: Result) -> Row:
    found: dict[str, Row] = {name: {} for name in study.case.tables.get("probes", {})}
    for options, points in study.probes.items():
        (r, z), region = np.transpose(list(points.values())), dict(options).get("region")
        angle = {"angle": dict(options).get("angle")} if study.case.summed else {}
        arrays = {"temperature": state.temperature(r, z, region=region, **angle)}
        if isinstance(state, Field):
            arrays["flux_r"], arrays["flux_z"] = state.flux(r, z, region=region)
        for i, name in enumerate(points):
            found[name] = {Column(quantity, "probes", name): float(x[i]) for quantity, x in arrays.items()}
    return {column: value for cells in found.values() for column, value in cells.items()}


def _of_state(study: Study, state: State) -> Row:
    """A complex value gives two columns: its amplitude, and its phase in radians.

    The further measures of stress come last, so that a spreadsheet finds the other columns where it expects them.
    """
    row: Row = {}
    wavenumber = 0 if study.case.summed else solution_of(state).problem.wavenumber
    lines, further = line_cells(study.case, state, wavenumber)
    for column, value in (
        *_moment(study, state),
        *_probes(study, state, wavenumber),
        *_reactions(study, state),
        *lines.items(),
    ):
        if isinstance(value, complex):
            row[column], row[column.beside("phase")] = abs(value), cmath.phase(value) if value else 0.0
        else:
            row[column] = float(value)
    if study.case.kind != "modal":
        row[Column("kinetic_energy")], row[Column("strain_energy")] = state.energy.kinetic, state.energy.strain
    if study.exact is not None:
        row[Column("error_norm")], row[Column("solution_norm")] = study.exact.norms(state)
    measures = {column: row.pop(column) for column in list(row) if column.quantity in MEASURES}
    if study.case.summed:
        from axifem.run._summed import peak_cells

        row |= peak_cells(state) | measures | further
    else:
        row |= peaks_of(state) | measures | further | (joint_cells(study, state) if study.preload is None else {})
    if study.case.has_temperature and wavenumber == 0:
        row |= _thermometers(study, state)
    return row | (study.heating.cells_at(state.time) if study.heating else {})


def _moment(study: Study, state: State) -> Cells:
    if state.frequency is None:
        yield Column("time"), state.time
        return
    yield Column("frequency"), state.frequency
    if study.case.kind == "modal":
        yield Column("wavenumber"), solution_of(state).problem.wavenumber
        yield from (
            (Column(name), getattr(state, name)) for name in ("torsional", "effective_mass", "effective_inertia")
        )


def _probes(study: Study, state: State, wavenumber: int) -> Cells:
    vectors = {"u": state.displacement}
    if study.case.kind == "transient":
        vectors |= {"v": state.velocity, "a": state.acceleration}
    found: dict[str, dict[str, complex]] = {name: {} for name in study.case.tables.get("probes", {})}
    for options, points in study.probes.items():  # all that share their options in one call
        (r, z), given = np.transpose(list(points.values())), dict(options)
        stress, strain = state.stress(r, z, **given), state.strain(r, z, **given)
        given.pop("region", None)
        arrays = {
            f"{x}_{axis}": a for x, probe in vectors.items() for axis, a in probe(r, z, **given)._asdict().items()
        }
        arrays |= {f"stress_{axes}": getattr(stress, axes) for axes in AXES} | {"von_mises": stress.von_mises}
        arrays |= {f"strain_{axes}": getattr(strain, axes) for axes in AXES}
        if study.case.summed:
            arrays |= dict(zip(MEASURES, (*stress.principal, stress.tresca), strict=True))
        else:
            arrays |= measures_of(np.transpose(stress[:6]), 0 if "angle" in given else wavenumber)
        for i, name in enumerate(points):
            found[name] = {quantity: array[i] for quantity, array in arrays.items()}
    return ((Column(quantity, "probes", name), x) for name, each in found.items() for quantity, x in each.items())


def _reactions(study: Study, state: State) -> Cells:
    """Those of n ≥ 2 cancel round the circle."""
    quantities = {0: ("force_r", "force_z", "torque"), 1: ("force_r", "moment")}.get(study.case.wavenumbers[0], ())
    if study.case.summed:
        quantities += ("force_x", "force_y", "moment_x", "moment_y")
    for name, where in study.supports.items() if quantities and study.case.kind != "modal" else ():
        reaction = state.reaction(where)
        yield from ((Column(quantity, "reactions", name), getattr(reaction, quantity)) for quantity in quantities)
