"""Solving again on finer cells, where they matter, until the estimated error is within a tolerance."""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from axifem.mesh._bisect import Refinement
from axifem.mesh._mesh import Mesh
from axifem.mesh._section import mesh_of, section_of
from axifem.physics._model import Model
from axifem.physics._rebuild import rebuilt
from axifem.physics._space import Space
from axifem.results._peak import PeakSearch
from axifem.results._quantities import QUANTITIES
from axifem.runtime._errors import AxifemError, AxifemWarning, number, warn
from axifem.runtime._ranks import comm, largest, total
from axifem.state._assessment import search_of
from axifem.state._mode import Mode, error_shares
from axifem.state._state import State, solution_of

_FINEST = 1e-6
_ROUNDS = 14
_UNKNOWNS = 1_000_000
_MARGIN = 0.6  # the share of the tolerance that the estimate must meet, so that the true error is within the whole
_STALLED = (
    "Finer cells no longer help, as when the mesh follows a curve by straight pieces, or a load has a step. Ask for "
    "less, start from the drawing or from second-order cells, or give each part of the load a boundary of its own."
)
_SPENT = f"Refinement stops after {_ROUNDS} rounds, or before {_UNKNOWNS:,} unknowns. Ask for less."


class Verdict(NamedTuple):
    error: float
    mesh: Mesh  # the one that was solved on, which a contact may have cut open
    halvings: np.ndarray  # of each local cell's area


def checked_tolerance(given: object) -> float:
    tolerance = number("tolerance", given, above=0)
    if not _FINEST <= tolerance < 1:
        raise AxifemError(
            f"tolerance is a share, such as 0.01 for 1 %, from {_FINEST:g} to below 1, not {tolerance:g}."
        )
    return tolerance


def refined_until[T](
    model: Model, tolerance: float, solve: Callable[[Model], T], judge: Callable[[T, float, int], Verdict], what: str
) -> T:
    """The result on the last section, with that one's warnings alone."""
    degree, aim = max(model.degree, 3 if tolerance > 2e-4 else 4), _MARGIN * tolerance
    refinement, current, errors = Refinement(mesh_of(model.section)), model, []
    for rounds in range(1, _ROUNDS + 1):
        with warnings.catch_warnings(record=True, action="always", category=AxifemWarning) as caught:
            result = solve(current)
            error, mesh, halvings = judge(result, aim, degree - current.degree)
        growth = total((2.0**halvings).sum()) / total(len(halvings)) * (degree / current.degree) ** 2
        errors.append(error)
        stalled = rounds > 3 and error > 0.7 * errors[-3]
        if error <= aim or stalled or rounds == _ROUNDS or current.unknowns * growth > _UNKNOWNS:
            break
        finer = refinement.finer(mesh, halvings, degree)
        current = rebuilt(model, section_of(finer), degree=degree)
    for each in caught:
        warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
    if error > aim:
        warn(
            f"tolerance = {tolerance:g} was not reached: {what} within about {error / _MARGIN:.2g}, on "
            f"{current.unknowns:,} unknowns. " + (_STALLED if stalled else _SPENT)
        )
    return result


def judge_stress(state: State, aim: float, degrees_to_come: int) -> Verdict:
    return judge_search(search_of(state), solution_of(state).problem.space, aim, degrees_to_come)


def judge_search(search: PeakSearch, space: Space, aim: float, degrees_to_come: int) -> Verdict:
    """The stress everywhere, as a share of the peak. Singular points are refined for their energy alone."""
    cells, places = space.mesh.cells(), space.points[space.cell_nodes] @ [1, 1j]
    near = search.near_spots(places, singular=False)
    stress = np.abs(search.tensors[:6]).max(axis=0)[search.stress.spots]
    peak = min(largest(stress[~near]), abs(search.find(QUANTITIES["von_mises"], None, regular=True).value) or np.inf)
    peak = max(peak, 0.1 * largest(stress[~near]))  # under a pressure from all sides, von Mises is no measure
    if peak <= 1e-9 * search.errors.stress_of_strain():
        return Verdict(0.0, space.mesh, np.zeros(len(cells), dtype=int))
    errors = search.errors.at_nodes(cells)
    energies = search.errors.energies(cells, errors)
    local, afar = np.where(near, 0.0, errors).max(axis=1) / peak, 1.5 * float(total(energies.sum()))
    gain = 4.0**degrees_to_come  # roughly
    excess = local / gain / (0.6 * aim)
    halvings = _halvings(excess, space.degree + degrees_to_come)
    # A few cells that lag are at a point where the stress is not smooth, such as the end of a fillet.
    if not degrees_to_come and total(np.count_nonzero(halvings)) < 0.04 * total(len(cells)):
        halvings = np.where(excess > 1.5, _halvings(excess, 1, most=6), halvings)
    if afar / gain > 0.25 * aim:
        halvings = np.maximum(halvings, _by_energy(1.5 * energies / gain, 0.15 * aim))
    return Verdict(largest(local) + afar, space.mesh, halvings)


def judge_frequencies(modes: list[Mode], aim: float, degrees_to_come: int) -> Verdict:
    shares = [error_shares(mode) for mode in modes]
    halvings = [_by_energy(each / 4.0**degrees_to_come, 0.5 * aim) for each in shares]
    return Verdict(max(mode.error for mode in modes), mesh_of(modes[0].section), np.max(halvings, axis=0))


def _halvings(excess: np.ndarray, order: int, most: int = 4) -> np.ndarray:
    """For an error that goes with a power of the cell's size."""
    return np.ceil(2 * np.log2(np.maximum(excess, 1.0)) / order).clip(max=most).astype(int)


def _by_energy(shares: np.ndarray, aim: float) -> np.ndarray:
    """Leave the cells with the least shares, which together make half of the aim, and cut the others by their size."""
    ordered = np.sort(np.concatenate(comm.allgather(shares)))
    if ordered.sum() <= aim:
        return np.zeros(len(shares), dtype=int)
    least = ordered[np.searchsorted(np.cumsum(ordered), aim / 2)] * (1 - 1e-6)
    return np.where(shares >= least, 1 + _halvings(shares / max(least, 1e-300), 6), 0).clip(max=5)
