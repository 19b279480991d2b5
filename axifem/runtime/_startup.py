"""What must happen before MPI starts. Imports nothing heavy."""

import os
import sys
from importlib import import_module
from importlib.util import find_spec

from axifem.runtime._errors import AxifemError
from axifem.runtime._launcher import launched_ranks
from axifem.runtime._signals import keep_signals_from_petsc


class _MpiFirst:
    """The wheel's DOLFINx and PETSc load only after mpi4py. With this, users may import them right after axifem."""

    def find_spec(self, name: str, *_: object) -> None:
        if name in ("dolfinx", "petsc4py", "slepc4py") and find_spec("mpi4py") is not None:
            import_module("mpi4py.MPI")


def prepare() -> None:
    """Keep ranks from fighting over cores, then join them. The user's own settings win."""
    if launched_ranks() == 1:
        sys.meta_path.insert(0, _MpiFirst())
        return
    _one_thread_each()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if int(os.environ.get("MPI_LOCALNRANKS", "1")) > cores:
        # A waiting MPICH rank spins, and so holds the core that the awaited rank needs.
        os.environ.setdefault("MPIR_CVAR_CH4_PROGRESS_THROTTLE", "1")
        os.environ.setdefault("MPIR_CVAR_CH4_PROGRESS_THROTTLE_NO_PROGRESS_COUNT", "64")
    require_dolfinx()


def _one_thread_each() -> None:
    """A BLAS reads the variables as it loads, so one that numpy has already loaded must be told directly."""
    names = "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"
    if "numpy" in sys.modules and not os.environ.keys() & names and find_spec("threadpoolctl"):
        import_module("threadpoolctl").threadpool_limits(1)
    for name in names:
        os.environ.setdefault(name, "1")


def require_dolfinx() -> None:
    """Start MPI, which must load before DOLFINx and PETSc do."""
    keep_signals_from_petsc()
    if "OMPI_COMM_WORLD_SIZE" in os.environ and "mpi4py.MPI" not in sys.modules and find_spec("mpi4py"):
        _start_under_open_mpi()
    if find_spec("dolfinx") is None or find_spec("mpi4py") is None:
        raise AxifemError(
            "DOLFINx is not installed. pip brings it on Linux x86_64 only; elsewhere, run "
            "`conda install -c conda-forge fenics-dolfinx=0.11 slepc4py`, or use axifem's Docker image."
        )
    import_module("axifem.runtime._ranks")


def _start_under_open_mpi() -> None:
    """Under Open MPI's launcher MPICH aborts with no hint of the cure, so look at the library before it starts."""
    import mpi4py

    mpi4py.rc(initialize=False, finalize=True)
    from mpi4py import MPI

    if (vendor := MPI.get_vendor()[0]) != "Open MPI":
        raise AxifemError(
            f"The launcher belongs to Open MPI, but axifem runs on another MPI, {vendor}, so its copies cannot see "
            f"each other. Use this environment's own launcher, {os.path.dirname(sys.executable)}/mpirun, or "
            "activate the environment first."
        )
    MPI.Init_thread()
