"""Linear elasticity of bodies of revolution, on FEniCSx.

The names in ``__all__`` are the public interface; everything else is private. They load on first use, so that
``axifem --help`` need not start MPI. The command ``axifem demo`` lists the demos, and says where the manual is.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from axifem.runtime import _startup
from axifem.runtime._errors import AxifemError, AxifemWarning

if _TYPE_CHECKING:
    from axifem.analysis._exact import ExactSolution
    from axifem.analysis._harmonic import harmonic
    from axifem.analysis._modal import modal
    from axifem.analysis._quasistatic import quasistatic
    from axifem.analysis._schemes import GeneralizedAlpha, Newmark
    from axifem.analysis._start import Start
    from axifem.analysis._static import static
    from axifem.analysis._transient import transient
    from axifem.analysis.heat._steady import steady
    from axifem.analysis.heat._unsteady import unsteady
    from axifem.analysis.preload._buckling import buckling
    from axifem.analysis.preload._campbell import campbell
    from axifem.mesh._edge import Edge
    from axifem.mesh._outline import outline
    from axifem.mesh._read import read_mesh
    from axifem.mesh._rectangle import rectangle
    from axifem.mesh._section import Section
    from axifem.physics._materials import Material, Orthotropic
    from axifem.physics._model import Model
    from axifem.physics._table import Table
    from axifem.physics.heat._heat import Heat
    from axifem.runtime._ranks import echo
    from axifem.runtime._units import convert
    from axifem.state._mode import Mode
    from axifem.state._restart import read_checkpoint
    from axifem.state._series import Recorder, animate
    from axifem.state._state import State

__version__ = "0.1.0"

_HOMES = {
    "Edge": "mesh._edge",
    "ExactSolution": "analysis._exact",
    "GeneralizedAlpha": "analysis._schemes",
    "Heat": "physics.heat._heat",
    "Material": "physics._materials",
    "Mode": "state._mode",
    "Model": "physics._model",
    "Newmark": "analysis._schemes",
    "Orthotropic": "physics._materials",
    "Recorder": "state._series",
    "Section": "mesh._section",
    "Start": "analysis._start",
    "State": "state._state",
    "Table": "physics._table",
    "animate": "state._series",
    "buckling": "analysis.preload._buckling",
    "campbell": "analysis.preload._campbell",
    "convert": "runtime._units",
    "echo": "runtime._ranks",
    "harmonic": "analysis._harmonic",
    "modal": "analysis._modal",
    "outline": "mesh._outline",
    "quasistatic": "analysis._quasistatic",
    "read_checkpoint": "state._restart",
    "read_mesh": "mesh._read",
    "rectangle": "mesh._rectangle",
    "static": "analysis._static",
    "steady": "analysis.heat._steady",
    "transient": "analysis._transient",
    "unsteady": "analysis.heat._unsteady",
}

__all__ = [
    "AxifemError",
    "AxifemWarning",
    "Edge",
    "ExactSolution",
    "GeneralizedAlpha",
    "Heat",
    "Material",
    "Mode",
    "Model",
    "Newmark",
    "Orthotropic",
    "Recorder",
    "Section",
    "Start",
    "State",
    "Table",
    "animate",
    "buckling",
    "campbell",
    "convert",
    "echo",
    "harmonic",
    "modal",
    "outline",
    "quasistatic",
    "read_checkpoint",
    "read_mesh",
    "rectangle",
    "static",
    "steady",
    "transient",
    "unsteady",
]

_startup.prepare()


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'axifem' has no attribute {name!r}")
    _startup.require_dolfinx()
    globals()[name] = getattr(_import_module(f"axifem.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
