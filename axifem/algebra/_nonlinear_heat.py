"""Temperatures of a nonlinear problem, by Newton's method with a line search: PETSc's SNES."""

import numpy as np
from petsc4py import PETSc

from axifem.algebra._conduction import Conduction
from axifem.physics.heat._forms import Levels
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm

_MOST = 100  # iterations
_SMALL = 10_000  # nodes, too few to be worth MUMPS's many messages: every rank factorises them all
_REASONS = {value: name for name, value in vars(PETSc.SNES.ConvergedReason).items() if name.startswith("DIVERGED")}


class NonlinearHeat:
    """A conductivity that varies makes the tangent unsymmetric, so its factor is an LU one."""

    def __init__(self, conduction: Conduction) -> None:
        self._conduction, pattern = conduction, conduction.pattern
        self._x, self._f = pattern.vector(1), pattern.vector(1)
        csr = pattern.starts, pattern.columns, np.ones(len(pattern.columns))
        self._matrix = PETSc.Mat().createAIJ((pattern.sizes(1),) * 2, csr=csr, comm=comm)
        self._snes = PETSc.SNES().create(comm)
        self._snes.setTolerances(rtol=1e-14, atol=1e-290, stol=1e-9, max_it=_MOST)
        self._snes.setDivergenceTolerance(1e300)
        self._snes.getKSP().setType("preonly")
        factor = self._snes.getKSP().getPC()
        if comm.size > 1 and conduction.space.count <= _SMALL:
            factor.setType("redundant")
        else:
            factor.setType("lu")
            factor.setFactorSolverType("mumps")

    def solve(self, guess: np.ndarray, t: float, weight: float, past: Levels, solves: int) -> np.ndarray:
        conduction, fixed, pattern = self._conduction, self._conduction.fixed, self._conduction.pattern

        def residual(_: PETSc.SNES, x: PETSc.Vec, f: PETSc.Vec) -> None:
            temperature = conduction.local(np.array(x.array_r))
            f.array[:] = conduction.residual(temperature, t, [(weight, temperature), *past] if past else ())
            f.array[fixed.places] = 0.0

        def tangent(_: PETSc.SNES, x: PETSc.Vec, matrix: PETSc.Mat, __: PETSc.Mat) -> None:
            data = conduction.restrict(conduction.tangent(conduction.local(np.array(x.array_r)), t, weight))
            matrix.setValuesCSR(pattern.starts, pattern.columns, data.ravel())
            matrix.assemble()

        self._x.array[:] = guess[: conduction.space.owned]
        self._x.array[fixed.places] = fixed.at(t)[fixed.own]
        self._snes.setFunction(residual, self._f)
        self._snes.setJacobian(tangent, self._matrix)
        with np.errstate(all="ignore"):
            self._snes.solve(None, self._x)
        if (reason := self._snes.getConvergedReason()) < 0:
            when, cure = (f" at t = {t:g}", "Shorten dt") if past else ("", "Approach the steady state with unsteady")
            raise AxifemError(
                f"The iteration for the temperature failed{when} after {self._snes.getIterationNumber()} steps "
                f"({_REASONS.get(reason, reason)}). {cure}, smooth any sharp change in a table of properties, and "
                "check that the loads and the properties are in one system of units."
            )
        return conduction.local(np.array(self._x.array_r))
