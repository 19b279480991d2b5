"""Scenes to pixels, or to a window, with pyvista."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import matplotlib
import numpy as np
from matplotlib.colors import ListedColormap
from PIL import Image

from axifem.pictures._colours import Bands
from axifem.pictures._scene import INK, Scene, Viewport
from axifem.pictures._screen import open_plotter

if TYPE_CHECKING:
    import pyvista

_FINER = 2  # pictures are drawn this much too large and then shrunk, which smooths their edges
_LIFT = np.array([0, 0, 0.6])  # pixels by which each kind of line lies in front of the last, and of the surface


class Renderer:
    """Draws one scene after another."""

    def __init__(self, plotter: "pyvista.Plotter", finer: int) -> None:
        import pyvista

        self._plotter, self._finer = plotter, finer
        self._meshes: list[pyvista.PolyData] = []
        self._bands: Bands | None = None
        for position, intensity in (((-0.45, 0.6, 1.0), 0.75), ((0.9, 0.0, 0.6), 0.35)):
            plotter.add_light(pyvista.Light(position=position, light_type="camera light", intensity=intensity))

    def image(self, scene: Scene, viewport: Viewport, bands: Bands) -> Image.Image:
        """The scene on a transparent ground."""
        self.stage(scene, viewport, bands)
        self._plotter.render()
        pixels = self._plotter.screenshot(transparent_background=True, return_img=True)
        # The ground is black and lines are blended into it, so the colours come multiplied by their alpha.
        drawn = Image.frombytes("RGBa", pixels.shape[1::-1], pixels.tobytes())
        return drawn.reduce(self._finer).convert("RGBA")

    def stage(self, scene: Scene, viewport: Viewport, bands: Bands) -> None:
        """Put the scene before the camera. With the last one's bands, it must have its viewport and kinds of line."""
        meshes = _meshes(scene, viewport, bands)
        if bands is self._bands:
            for shown, mesh in zip(self._meshes, meshes, strict=True):
                shown.shallow_copy(mesh)
        else:
            self._meshes, self._bands = meshes, bands
            self._add_actors(scene, bands)
            self._aim(viewport)
        self._plotter.renderer.reset_camera_clipping_range()

    def _aim(self, viewport: Viewport) -> None:
        width, height = viewport.pixels
        self._plotter.window_size = [self._finer * width, self._finer * height]
        self._plotter.camera_position = [(0, 0, 10 * max(width, height)), (0, 0, 0), (0, 1, 0)]
        self._plotter.camera.parallel_projection = True
        self._plotter.camera.parallel_scale = height / 2

    def _add_actors(self, scene: Scene, bands: Bands) -> None:
        self._plotter.clear_actors()
        surface = self._plotter.add_mesh(
            self._meshes[0],
            scalars="position",
            cmap=ListedColormap(bands.colours),
            n_colors=len(bands.colours),
            clim=(0, 1),
            interpolate_before_map=True,
            show_scalar_bar=False,
            lighting=scene.shaded,
            ambient=0.56 if scene.shaded else 0.0,
            diffuse=0.52 if scene.shaded else 1.0,
        )
        surface.prop.interpolation = "gouraud"
        for mesh, lines in zip(self._meshes[1:], scene.lines, strict=True):
            style = {"color": lines.colour, "line_width": self._finer * lines.width, "opacity": lines.opacity}
            self._plotter.add_mesh(mesh, lighting=False, **style)


def _meshes(scene: Scene, viewport: Viewport, bands: Bands) -> list["pyvista.PolyData"]:
    """Positions go in pixels and values from 0 to 1, since the graphics driver has only single precision."""
    import pyvista

    surface = pyvista.PolyData.from_regular_faces(viewport.to_pixels(scene.points), scene.triangles)
    (surface.cell_data if scene.per_triangle else surface.point_data)["position"] = bands.position(scene.values)
    if scene.shaded:
        surface = surface.compute_normals(cell_normals=False, split_vertices=True, consistent_normals=False)
    meshes = [surface]
    for layer, lines in enumerate(scene.lines, start=2):
        cells = np.insert(lines.segments, 0, 2, axis=1).ravel()
        meshes.append(pyvista.PolyData(viewport.to_pixels(lines.points) + layer * _LIFT, lines=cells))
    return meshes


@contextlib.contextmanager
def renderer() -> Iterator[Renderer]:
    """A renderer that needs no screen."""
    with open_plotter() as plotter:
        plotter.set_background("black")
        plotter.render_window.SetMultiSamples(0)
        yield Renderer(plotter, _FINER)


def show(scene: Scene, viewport: Viewport, bands: Bands, caption: str) -> None:
    """Open a window in which the scene can be turned and zoomed, and wait until it is closed."""
    import pyvista

    font = str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))  # VTK's own has no Greek
    with open_plotter(window=True) as plotter:
        Renderer(plotter, 1).stage(scene, viewport, bands)
        width, height = viewport.pixels[0] + 360, viewport.pixels[1] + 240
        plotter.window_size = [width, height]
        plotter.camera.parallel_scale = height / 2
        plotter.add_text(caption, position="upper_left", font_size=9, color=INK, font_file=font)
        key = pyvista.LookupTable(values=np.round(255 * bands.colours).astype(np.uint8), scalar_range=(0, 1))
        unit = f"e{bands.power}" if bands.power else ""
        for position, label in zip(bands.position(bands.ticks), bands.labels, strict=True):
            # VTK reads a pair of dollar signs as mathematics, and a bar as the edge of a table's column.
            key.SetAnnotation(float(np.clip(position, 0, 1)), label.replace("$", "﹩").replace("|", "¦") + unit)
        bar = plotter.add_scalar_bar(" ", vertical=True, n_labels=0, position_x=0.93, position_y=0.1, height=0.7)
        bar.SetLookupTable(key)
        bar.SetMaximumWidthInPixels(30)
        bar.DrawAnnotationsOn()
        bar.SetUnconstrainedFontSize(True)
        text = bar.GetAnnotationTextProperty()
        text.SetFontFamily(4)  # VTK_FONT_FILE
        text.SetFontFile(font)
        text.SetFontSize(13)
        if not scene.shaded:
            plotter.enable_image_style()
        plotter.show(title="axifem")
