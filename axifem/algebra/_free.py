"""The rigid motions that the supports leave free, for each separate piece of a section."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from axifem.algebra._block import Block
from axifem.physics._kinematics import rigid_motions
from axifem.runtime._ranks import comm, total

if TYPE_CHECKING:
    from axifem.algebra.joints._rows import Rows


@dataclass(frozen=True)
class Motion:
    resultant: str  # what works on it: force_z, torque, force_r or moment
    piece: int
    pivot: float  # the z about which a tilt turns


class FreeMotions:
    """``shapes`` has a row for each of the ``motions``: a unit shift or turn of one piece, and of those joined to it.

    Contacts and bolts count as closed and stuck, unless they are ``opened``.
    """

    def __init__(self, block: Block, *, opened: bool = False) -> None:
        self._block = block
        space, n = block.problem.space, block.problem.wavenumber
        mesh = space.mesh
        middle, size = float(mesh.low[1] + mesh.high[1]) / 2, mesh.size
        scaled = rigid_motions(n, (space.points - [0, middle]) / size)
        names = [name for name in scaled if n or (name == "torque") == (block.components == (2,))]
        pieces = space.from_cells(np.broadcast_to(mesh.pieces[:, None], space.cell_nodes.shape))
        self.pieces = np.repeat(pieces[: space.owned], block.width)
        self.motions: list[Motion] = []
        # A displacement of lower degree than a curved cell can only come close to a turn.
        self.exact = space.degree >= mesh.dolfinx.geometry.cmaps[0].degree or names == ["force_z"]
        candidates, rows, shapes = [block.share(scaled[name]) for name in names], self._joint_rows(opened), []
        grips = self._grips(candidates)
        if rows and names:
            from axifem.algebra.joints._loose import free_mixes

            for mix in free_mixes(grips, rows, candidates, self.pieces):
                kind, piece = max((k, -p) for p, k in np.argwhere(np.abs(mix) > 1e-6))
                pivot = middle - size * mix[-piece, 0] / mix[-piece, 1] if kind else 0.0
                self.motions.append(Motion(names[kind], int(-piece), pivot))
                unit = size if names[kind] in ("torque", "moment") else 1.0
                shapes.append(unit * np.einsum("uk,ku->u", mix[self.pieces], candidates))
        for piece, grip in enumerate([] if rows else grips):
            strengths, mixes = np.linalg.eigh(grip)
            free = mixes[:, strengths <= 1e-13 * strengths.max(initial=1)]
            for mix in np.eye(len(names)) if free.shape[1] == len(names) else free.T:
                tilts = n == 1 and abs(mix[1]) > 1e-9
                motion = Motion(names[int(tilts)], piece, middle - size * mix[0] / mix[1] if tilts else 0.0)
                shape = block.share(rigid_motions(n, space.points - [0, motion.pivot])[motion.resultant])
                self.motions.append(motion)
                shapes.append(np.where(self.pieces == piece, shape, 0.0))
        for shape in shapes:
            block.constraints.project(shape)
        self.shapes = np.reshape(shapes, (len(shapes), len(self.pieces)))

    def _joint_rows(self, opened: bool) -> "list[Rows]":
        block, joints = self._block, self._block.problem.joints
        rows = [] if block.links is None else block.links.grips()
        if joints is not None and joints.nonlinear and not opened:
            from axifem.algebra.joints._rows import Rows

            rows.append(Rows.stacked(block.problem.space, block.components, joints.closed_rows()))
        return rows

    def __len__(self) -> int:
        return len(self.motions)

    def _grips(self, candidates: list[np.ndarray]) -> np.ndarray:
        """For each piece, the products of the parts of the candidates that the constraints forbid."""
        forbidden = np.reshape(candidates, (len(candidates), len(self.pieces)))
        for row, allowed in zip(forbidden, candidates, strict=True):
            self._block.constraints.release(allowed)
            row -= allowed
        held = np.flatnonzero(forbidden.any(axis=0))
        grips = np.zeros((self._block.problem.space.mesh.piece_count, len(candidates), len(candidates)))
        np.add.at(grips, self.pieces[held], np.einsum("ih,jh->hij", forbidden[:, held], forbidden[:, held]))
        return total(grips)

    def pin(self, stiffness: np.ndarray) -> np.ndarray:
        """Add a spring for each motion to the data, in place. Under balanced loads the springs carry nothing."""
        left, width = self.shapes.copy(), self._block.width
        for i, shape in enumerate(left):
            place = int(np.abs(shape).argmax()) if len(shape) else None
            offer = (0.0, comm.rank, None) if place is None else (abs(shape[place]), comm.rank, left[:, place].copy())
            _, rank, column = max(comm.allgather(offer))
            if rank == comm.rank and place is not None:
                stiffness[self._block.pattern.diagonal[place // width], place % width, place % width] *= 2
            for later in i + 1 + np.flatnonzero(column[i + 1 :]):
                left[later] -= column[later] / column[i] * shape
        return stiffness

    def orthonormal(self, weighted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The shapes made orthonormal under a matrix, and their products with it, from the plain shapes' products."""
        gram = total(self.shapes @ weighted.T)
        norms = np.sqrt(np.diag(gram))
        mix = np.linalg.inv(np.linalg.cholesky(gram / np.outer(norms, norms))) / norms
        return mix @ self.shapes, mix @ weighted
