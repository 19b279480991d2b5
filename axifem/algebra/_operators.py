"""The one set of assembled operators that all analyses draw on."""

import functools

from petsc4py import PETSc

from axifem.algebra._assembly import Assembler
from axifem.algebra._block import Block
from axifem.algebra._loads import Loads
from axifem.physics._problem import Problem
from axifem.runtime._ranks import comm


class Operators:
    """For wavenumber 0 the in-plane motion and torsion are blocks of their own; for others there is one block."""

    def __init__(self, problem: Problem) -> None:
        PETSc.garbage_cleanup(comm)  # under MPI, what earlier analyses dropped is freed only here
        self.problem, self.assembler = problem, Assembler(problem)
        coupled = [(0, 1, 2)] if problem.wavenumber else [(0, 1), (2,)]
        links = problem.joints.links(problem.wavenumber, problem.supports) if problem.joints else []
        self.blocks = [Block(problem, self.assembler, components, links) for components in coupled]

    @functools.cached_property
    def loads(self) -> Loads:
        return Loads(self.problem, self.assembler, self.blocks)

    def excited(self, block: Block) -> bool:
        """Whether a load or a support can move the block."""
        return self.loads.excite(block) or self.problem.supports.moved(block.components)

    def release(self) -> None:
        """Free the matrices and the loads. They are worked out again if they are needed after all."""
        self.__dict__.pop("loads", None)
        for block in self.blocks:
            block.release()
