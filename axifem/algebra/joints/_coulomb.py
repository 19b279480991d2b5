"""Signorini's and Coulomb's conditions on a dense compliance, by a semismooth Newton iteration.

The forces x move the rows by y = y₀ + C x + R α, where α is the drift of the parts that only joints hold, and those
parts are in balance: Rᵀ x + e = 0. With any ρ > 0, the conditions are those of Alart and Curnier:

    x_n = max(0, x_n − ρ y_n)        x_t = the point nearest to x_t − ρ y_t in the disc of radius μ x_n

Here y_n is the gap, and y_t the slip since the last state. ρ steers the iteration, and leaves no trace in the answer.
"""

from typing import NamedTuple

import numpy as np

_TETHER = 1e-10  # of a point's stiffness: a spring that keeps a loose part where it was
_GIVE = 1e-12  # of a point's compliance, which shares the force among rows that supports make dependent
_PLAIN_STEPS, _STEPS = 25, 300


class Rubbing(NamedTuple):
    """The first rows are normal ones. Those at ``points`` have friction, and one or two rows of slip each."""

    normals: int
    points: np.ndarray
    slips: np.ndarray  # (points, 1 or 2)
    friction: np.ndarray


class Settled(NamedTuple):
    forces: np.ndarray
    drift: np.ndarray
    closed: np.ndarray  # for the normal rows
    slipping: np.ndarray  # for the points with friction
    fault: int | None = None  # a row of the joint at fault, if there is no answer
    runaway: bool = False  # whether that is because a part flies off


class _Sets(NamedTuple):
    closed: np.ndarray
    slipping: np.ndarray
    directions: np.ndarray  # of the friction
    shrink: np.ndarray  # the disc's radius over the trial force


class Coulomb:
    """``drifts`` is R, with entries of the order of 1."""

    def __init__(self, compliance: np.ndarray, drifts: np.ndarray, rubbing: Rubbing) -> None:
        own = compliance.diagonal()[: rubbing.normals]
        self._typical = float(np.median(own[own > 0])) if (own > 0).any() else 1.0
        self._rubbing, self._drifts, self._count = rubbing, drifts, len(compliance)
        self._rho = np.ones(self._count)  # forces are scaled to lengths, by the typical compliance
        self._rho[: rubbing.normals] = 1 / np.maximum(own / self._typical, 1e-3)
        self._rho[rubbing.slips] = self._rho[rubbing.points, None]
        self._motions = np.hstack([compliance / self._typical + np.diag(_GIVE / self._rho), drifts])

    def settle(self, free: np.ndarray, loads: np.ndarray, guess: np.ndarray, drift: np.ndarray) -> Settled:
        """From y₀ and e, and the forces and the drift of the last state."""
        free, loads, n = free + self._drifts @ drift, loads * self._typical, self._rubbing.normals
        scale = max(np.abs(free[n:]).max(initial=0), -free[:n].min(initial=0), np.abs(loads).max(initial=0))
        state = np.append(guess * self._typical, 0 * drift)
        sets, far = self._first_sets(state, free), 1e4 * (scale + np.abs(free).max(initial=0))
        chance = np.random.default_rng(0)
        for step in range(_STEPS):
            last, state = state, self._solved(sets, free, loads)
            travel = np.abs(state[self._count :]).max(initial=0)
            forces, moved, runaway = state[: self._count], self._drifts @ state[self._count :], travel > far
            found, errors = self._sets(forces, free + self._motions @ state)
            noise = 1e-13 * (scale + travel) * self._rho
            if settled := (errors <= 1e-9 * np.abs(forces).max(initial=0) + noise).all():
                break
            if runaway and self._catch(sets, last[: self._count] - self._rho * (free + self._motions @ last), moved):
                state = last
                continue
            # Friction that would turn round has passed through sticking.
            turned = sets.slipping & found.slipping & (np.sum(sets.directions * found.directions, axis=1) < 0)
            found = found._replace(slipping=found.slipping & ~turned)
            sets = found if step < _PLAIN_STEPS else self._some(sets, found, chance)
        fault = int(np.abs(moved).argmax()) if runaway else None if settled else int(errors.argmax())
        closed = forces[:n] > 1e-8 * scale
        slipping = found.slipping & closed[self._rubbing.points]
        forces[:n] = np.maximum(forces[:n], 0)
        return Settled(forces / self._typical, drift + state[self._count :], closed, slipping, fault, bool(runaway))

    def _catch(self, sets: _Sets, trial: np.ndarray, moved: np.ndarray) -> bool:
        """A part flies off. Close or stick the first point that would stop it, in place, if there is one."""
        n, points, slips, friction = self._rubbing
        push = -self._rho * moved / (np.abs(moved).max() or 1.0)
        excess = np.sum(trial[slips] * sets.directions, axis=1) - friction * np.maximum(trial[points], 0)
        rates = np.append(push[:n] * ~sets.closed, -np.sum(push[slips] * sets.directions, axis=1) * sets.slipping)
        stopping = np.flatnonzero(rates > 1e-4 * np.append(self._rho[:n], self._rho[points]))
        if not len(stopping):
            return False
        first = stopping[(np.append(-trial[:n], excess)[stopping] / rates[stopping]).argmin()]
        if first < n:
            sets.closed[first] = True
        else:
            sets.slipping[first - n] = False
        return True

    def _some(self, old: _Sets, new: _Sets, chance: np.random.Generator) -> _Sets:
        """Only a random part of the changes, which no cycle survives."""
        points = self._rubbing.points
        taken = chance.random(len(old.closed)) < chance.uniform(0.1, 1)
        closed, slipping = np.where(taken, new.closed, old.closed), np.where(taken[points], new.slipping, old.slipping)
        kept = slipping & ~new.slipping
        directions = np.where(kept[:, None], old.directions, new.directions)
        return _Sets(closed, slipping, directions, np.where(kept, old.shrink, new.shrink))

    def _first_sets(self, state: np.ndarray, free: np.ndarray) -> _Sets:
        """What touched or touches is closed, and all of it sticks."""
        n, slips = self._rubbing.normals, self._rubbing.slips
        closed = (state[:n] > 0) | (free[:n] <= 1e-9 * np.abs(free).max(initial=0))
        return _Sets(closed, np.zeros(len(slips), dtype=bool), np.zeros(slips.shape), np.zeros(len(slips)))

    def _sets(self, forces: np.ndarray, motions: np.ndarray) -> tuple[_Sets, np.ndarray]:
        """What closes and what slips, and how far each force is from its condition."""
        (n, points, slips, friction), trial = self._rubbing, forces - self._rho * motions
        wanted = np.maximum(trial, 0)
        sizes, radii = np.linalg.norm(trial[slips], axis=1), friction * wanted[points]
        slipping, sizes = sizes > radii, np.where(sizes > 0, sizes, 1.0)
        shrink = np.where(slipping, radii / sizes, 1.0)
        wanted[slips] = shrink[:, None] * trial[slips]
        closed = trial[:n] > 0
        return _Sets(closed, slipping & closed[points], trial[slips] / sizes[:, None], shrink), np.abs(forces - wanted)

    def _solved(self, sets: _Sets, free: np.ndarray, loads: np.ndarray) -> np.ndarray:
        """The forces and the drift, from the conditions made linear. The open points are left out."""
        _, points, slips, friction = self._rubbing
        drifts = self._count + np.arange(len(loads))
        rows = np.concatenate([np.flatnonzero(sets.closed), slips[sets.closed[points]].ravel()])
        unknowns, place = np.append(rows, drifts), np.zeros(self._count, dtype=np.int64)
        place[rows] = np.arange(len(rows))
        system = np.empty((len(unknowns), len(unknowns) + 1))  # the last column is the constant term
        system[: len(rows)] = np.column_stack([self._motions[np.ix_(rows, unknowns)], free[rows]])
        system[: len(rows)] *= self._rho[rows, None]
        system[len(rows) :] = np.column_stack([self._drifts[rows].T, -_TETHER * np.eye(len(loads)), loads])
        # A slipping point has x_t = μ x_n d + shrink (I − d dᵀ)(x_t − ρ y_t), for the direction d.
        at, d = place[slips[sets.slipping]], sets.directions[sets.slipping]
        unit = np.eye(slips.shape[1])
        across = sets.shrink[sets.slipping, None, None] * (unit - d[:, :, None] * d[:, None, :])
        system[at] = across @ system[at]
        system[at[:, :, None], at[:, None, :]] += unit - across
        system[at, place[points[sets.slipping], None]] -= friction[sets.slipping, None] * d
        state = np.zeros(self._count + len(loads))
        state[unknowns] = np.linalg.solve(system[:, :-1], -system[:, -1])
        return state
