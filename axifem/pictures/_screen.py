"""Finding out whether VTK can draw here. Without a driver it crashes, so another process tries first."""

import contextlib
import functools
import os
import subprocess
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

from axifem.runtime._errors import AxifemError

if TYPE_CHECKING:
    import pyvista

_CHOICE = "VTK_DEFAULT_OPENGL_WINDOW"
_OFF_SCREEN = ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow", "vtkXOpenGLRenderWindow")
_TRIAL = """
import sys
if sys.platform != "win32":
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderWindow
window = vtkRenderWindow()
window.SetOffScreenRendering(True)
window.Render()
if window.SupportsOpenGL():
    print(window.GetClassName())
"""


class CannotDraw(AxifemError):
    """This machine lacks something that pictures need. The message, one line long, says what to install."""


def require_drawing(*, window: bool = False) -> str:
    """Raise CannotDraw unless a picture can be drawn. Returns the VTK class that does it; "" for VTK's own choice."""
    try:
        import pyvista  # noqa: F401
    except ImportError as error:
        reason = " ".join(str(error).split())
        raise CannotDraw(f"Cannot draw: pyvista does not load ({reason}). Run: pip install pyvista") from None
    if sys.platform != "linux":
        return ""
    if window:
        if os.environ.get("DISPLAY") and _works("vtkXOpenGLRenderWindow"):
            return "vtkXOpenGLRenderWindow"
        raise CannotDraw('Cannot open a window: there is no screen with OpenGL. Give a path, such as "picture.png".')
    for kind in filter(None, dict.fromkeys([os.environ.get(_CHOICE), *_OFF_SCREEN])):
        if _works(kind):
            return kind
    raise CannotDraw(
        "Cannot draw: there is no OpenGL driver. Install Mesa; on Debian or Ubuntu: "
        "sudo apt-get install libegl1 libgl1 libgl1-mesa-dri"
    )


@functools.cache
def _works(kind: str) -> bool:
    try:
        trial = subprocess.run(
            [sys.executable, "-P", "-c", _TRIAL],
            env=os.environ | {_CHOICE: kind},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=120,
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    return trial.returncode == 0 and kind.encode() in trial.stdout


@contextlib.contextmanager
def open_plotter(*, window: bool = False) -> Iterator["pyvista.Plotter"]:
    """A quiet pyvista plotter that ignores the user's theme, and leaves VTK's settings as it found them."""
    kind = require_drawing(window=window)
    import pyvista
    from vtkmodules.vtkCommonCore import vtkObject

    settings = {_CHOICE: kind, "EGL_LOG_LEVEL": "fatal"} if kind else {}
    before = {name: os.environ.get(name) for name in settings}
    warned = vtkObject.GetGlobalWarningDisplay()
    os.environ.update(settings)
    vtkObject.GlobalWarningDisplayOff()
    try:
        theme = pyvista.themes.DocumentTheme()
        plotter = pyvista.Plotter(off_screen=not window, notebook=False, theme=theme, lighting="none")
        with contextlib.closing(plotter):
            yield plotter
    finally:
        vtkObject.SetGlobalWarningDisplay(warned)
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value
