"""A state's temperature."""

import numpy as np
from numpy.typing import ArrayLike

from axifem.mesh._mesh import Names
from axifem.results._probes import real_arrays
from axifem.results._solution import Solution
from axifem.results._tensors import Reading, split
from axifem.results.heat._thermometer import thermometer_of


class Thermal:
    _solution: Solution

    def temperature(
        self, r: ArrayLike, z: ArrayLike, *, region: Names | None = None, angle: ArrayLike | None = None
    ) -> Reading:
        """The temperature that loads the body: the reference and all rises. For n ≥ 1, the factor of cos nθ.

        Args:
            r, z: The point, or arrays of points.
            region: On the edge of a heated region, the region whose side is meant.
            angle: θ in radians, to get the value there.

        >>> model.temperature(120, reference=20)
        >>> round(ax.static(model).temperature(1, 0.5), 9)
        120.0
        """
        r, z, angles = real_arrays(r=r, z=z, angle=0.0 if angle is None else angle)
        points = np.stack([r, z], axis=-1)
        values = thermometer_of(self._solution).at(self._solution.time, points.reshape(-1, 2), region)
        values = values * np.cos(self._solution.problem.wavenumber * angles.ravel())
        return split(values.reshape(*points.shape[:-1], 1))[0]
