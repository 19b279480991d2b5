"""The versions of what a run stands on."""

import platform

from axifem import __version__
from axifem.runtime._startup import require_dolfinx


def versions() -> dict[str, str]:
    require_dolfinx()
    import dolfinx
    from mpi4py import MPI
    from petsc4py import PETSc

    vendor, release = MPI.get_vendor()
    return {
        "axifem": __version__,
        "DOLFINx": dolfinx.__version__,
        "PETSc": ".".join(map(str, PETSc.Sys.getVersion())),
        "MPI": f"{vendor} {'.'.join(map(str, release))}",
        "Python": platform.python_version(),
    }
