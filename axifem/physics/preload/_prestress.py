"""A static state of wavenumber 0, as the stress σ₀ within its cells. Nothing is averaged between them."""

import functools
from dataclasses import dataclass

import numpy as np

from axifem.physics._element import shapes
from axifem.physics._kinematics import around, ring, symmetric
from axifem.physics._loads import Action
from axifem.physics._parts import Part
from axifem.physics._pressure import Pressure
from axifem.physics._problem import Problem
from axifem.physics.heat._rises import sampled
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm, largest, total

_NOISE = 1e-9  # of the largest stress: a smaller shear round the axis is no torsion
_LOCAL = 0.01  # of the section's area: less is a corner or a point load


@dataclass(frozen=True, eq=False)
class Prestress:
    problem: Problem
    pressures: dict[Part, Pressure]
    u: np.ndarray  # at the local nodes
    factors: np.ndarray  # the amplitude of each load
    time: float
    contacts: list[tuple[np.ndarray, np.ndarray]]  # for each, which points are closed, and their normal forces
    tensions: np.ndarray  # of each ring of bolts

    def acting(self, *kinds: str) -> list[tuple[float, Action]]:
        """The loads of these kinds that are not zero, each after its amplitude."""
        loads = zip(self.factors.tolist(), self.problem.loads, strict=True)
        return [(factor, load) for factor, load in loads if load.kind in kinds and factor and not load.is_zero]

    @property
    def pushed(self) -> bool:
        """Whether a load along r keeps its direction."""
        loads = self.acting("traction", "force", "body_force")
        return any("r" in load.values and not load.values["r"].is_zero for _, load in loads)

    def stress(self, reference: np.ndarray) -> np.ndarray:
        """At these reference points of each local cell: (cells, points, 6)."""
        own = np.array_equal(reference, self.problem.space.quadrature[0])
        return (self._own if own else self._sampled(reference))[0]

    @functools.cached_property
    def twisted(self) -> bool:
        """Whether it has torsion."""
        stress = self._own[0]
        return largest(stress[..., 4:]) > _NOISE * largest(stress)

    @functools.cached_property
    def strain(self) -> float:
        """The largest strain, elastic or total, that more than a small part of the section reaches."""
        own = self._own[1], self.problem.space.quadrature[2].sum(axis=1)
        strains, areas = map(np.concatenate, zip(*comm.allgather(own), strict=True))
        order = np.argsort(-strains)
        beyond = np.cumsum(areas[order]) > _LOCAL * areas.sum()
        return float(strains[order][beyond][0] or strains.max())

    @functools.cached_property
    def size(self) -> float:
        """∫ |σ₀| dV, which is about the most that it can stiffen a rigid turn. Round-off counts as a little stress."""
        space = self.problem.space
        _, points, areas = space.quadrature
        stress = np.abs(self._own[0]).max(axis=2) + 1e-3 * self._own[2]
        return ring(0) * float(total((stress * areas * points[..., 0]).sum()))

    @functools.cached_property
    def spin(self) -> float:
        """Ω²."""
        spins = [(factor, load.values["omega"]) for factor, load in self.acting("spin")]
        if any(omega.in_space for _, omega in spins):
            raise AxifemError("A preload must spin as one body. Give spin one speed, with no model.r or model.z in it.")
        return sum(factor * omega.now(self.time) ** 2 for factor, omega in spins)

    @functools.cached_property
    def _own(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return self._sampled(self.problem.space.quadrature[0])

    def _sampled(self, reference: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The stress, each cell's largest strain, and the stress of the total strain's size."""
        space, time = self.problem.space, self.time
        cells, points, u = space.mesh.cells(), space.cell_points(reference), self.u[space.cell_nodes]
        along_r, along_z = (space.slopes(reference, cells) @ u[:, None]).transpose(2, 3, 0, 1)
        over_r = (shapes(space.basis, reference) @ u / points[..., :1]).transpose(2, 0, 1)
        strain = np.stack(symmetric([along_r, along_z, around(over_r, 0)]), axis=-1)
        rises = [(factor, load.values["rise"]) for factor, load in self.acting("temperature")]
        heat = sum(
            (by * sampled(rise, space, reference, cells, time) for by, rise in rises), np.zeros(points.shape[:2])
        )
        sizes = np.abs(strain).max(axis=2)
        stress, gross = np.zeros_like(strain), np.zeros_like(sizes)
        for part in self.problem.parts:
            elastic, scale = strain[part.cells], sampled(part.scale, space, reference, part.cells, 0.0)
            if part.expansion is not None:
                elastic[..., :3] -= heat[part.cells, :, None] * part.expansion
            sizes[part.cells] = np.maximum(sizes[part.cells], np.abs(elastic).max(axis=2))
            soft = np.concatenate(
                [elastic[..., :3] @ part.soft_normal, elastic[..., 3:] * 2 * part.soft_shear], axis=-1
            )
            stress[part.cells] = soft * scale[..., None]
            gross[part.cells] = sizes[part.cells] * scale * part.soft_shear.min()
            if (pressure := self.pressures.get(part)) is not None:
                moments = pressure.moments(self.u) - sum(
                    by * pressure.thermal_moments(rise, time) for by, rise in rises
                )
                stress[part.cells] += pressure.stress(moments, np.arange(len(part.cells)), points[part.cells])
        return stress, sizes.max(axis=1), gross
