"""A load's values at some points, for drawing it. Its amplitude is left out."""

import numpy as np

from axifem.case._case import Case
from axifem.case.formulas._meaning import sample
from axifem.case.formulas._terms import depends_on
from axifem.case.schema._values import Block


class LoadSamples:
    def __init__(self, case: Case, entry: Block, points: np.ndarray) -> None:
        start = case.analysis.get("time", case.tables.get("start", {}).get("time", 0.0))
        times = start + np.linspace(0, case.analysis.get("dt", 0) * case.analysis.get("steps", 0), 101)
        if "times" in case.analysis:
            times = np.linspace(case.analysis["times"][0], case.analysis["times"][-1], 101)
        angles = np.zeros(1)
        if any(depends_on(item, "theta") for item in entry.values()):
            first, last = entry.get("sector", (0, 2 * np.pi))
            angles = np.linspace(first, last, 25)
        self._entry, (self._r, self._z), self.radius = entry, points.T, float(points[:, 0].mean())
        self._times, self._angles = (each.reshape(-1, 1) for each in np.meshgrid(times, angles))

    def all(self, key: str) -> np.ndarray:
        """(times and angles, points)."""
        return self._sample(key, self._r, self._z, self._times, self._angles)

    def largest(self, key: str) -> float:
        values = self.all(key)
        return float(values.flat[np.abs(values).argmax()])

    def round(self, key: str, angles: np.ndarray) -> np.ndarray:
        """At the point and the time at which it is largest."""
        when, point = divmod(int(np.abs(self.all(key)).argmax()), len(self._r))
        first, last = self._entry.get("sector", (0, 2 * np.pi))
        within = (angles - first) % (2 * np.pi) <= last - first
        within[np.abs(np.exp(1j * angles) - np.exp(0.5j * (first + last))).argmin()] = True  # however narrow
        return within * self._sample(key, self._r[point], self._z[point], self._times[when], angles)

    def _sample(self, key: str, r: np.ndarray, z: np.ndarray, t: np.ndarray, theta: np.ndarray) -> np.ndarray:
        variables = {"r": r, "z": z, "t": t, "theta": np.pi - (np.pi - theta) % (2 * np.pi)}
        return np.nan_to_num(sample(self._entry.get(key, 0.0), variables), posinf=0, neginf=0)
