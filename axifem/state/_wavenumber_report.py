"""What a report needs of a sum of wavenumbers, beyond the state's own members. All of it is collective."""

from collections.abc import Iterable, Iterator

import numpy as np

from axifem.physics._loads import Point
from axifem.results._balance import balance, free_ends
from axifem.results.around._peak import Slice, singular_spots
from axifem.state._summed import Summed, parts_of

# The name of each term's resultants, and their sign.
_RESULTANTS = {
    (0, 0): {"force_z": ("force_z", 1), "torque": ("torque", 1)},
    (1, 0): {"force_r": ("force_x", 1), "moment": ("moment_y", 1)},
    (1, 1): {"force_r": ("force_y", 1), "moment": ("moment_x", -1)},
}


def shares_of(state: Summed) -> dict[int, float]:
    """Each wavenumber's share in the strain energy."""
    summed, reader = parts_of(state)
    energies = np.bincount(summed.waves.numbers, reader.energies(summed)[:, 1])
    return {n: float(energies[n] / (energies.sum() or 1.0)) for n in summed.wavenumbers}


def balance_of(state: Summed) -> dict[str, tuple[float, float]]:
    """For each of the six resultants of a static state, the total of the loads and that of the reactions."""
    (summed, reader), totals = parts_of(state), dict[str, tuple[float, float]]()
    for key, names in _RESULTANTS.items():
        term = summed.terms.get(key)
        found = balance(term, reader.of_term(term).reactions) if term else dict.fromkeys(names, (0.0, 0.0))
        totals |= {
            name: (sign * found[own][0] + 0.0, sign * found[own][1] + 0.0) for own, (name, sign) in names.items()
        }
    return totals


def singular_points_of(state: Summed) -> list[tuple[float, float, str]]:
    """The r and z of each, and its cause."""
    summed, reader = parts_of(state)
    return [(s.point.real, s.point.imag, s.cause) for s in singular_spots(reader, summed) if s.singular]


def open_ends_of(state: Summed) -> list[Point]:
    return free_ends(parts_of(state)[0].mean.problem)


def sections_at(state: Summed, angles: Iterable[float]) -> Iterator[Slice]:
    """A ``PeakSearch`` of the section at each angle in turn, which has its ``tensors`` at the nodes."""
    summed, reader = parts_of(state)
    found = singular_spots(reader, summed)
    return (Slice(reader, summed, angle, found) for angle in angles)
