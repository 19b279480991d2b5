"""The files and the pictures of a sum show its true values."""

import math
import warnings

import numpy as np
import pytest
import pyvista
from PIL import Image

import axifem as ax
from axifem.pictures._draw import facing
from axifem.pictures._revolved_view import RevolvedView
from axifem.results._instant import Instant
from axifem.results._quantities import QUANTITIES
from axifem.state._round import round_circle
from axifem.state._state import fields_of

CURVATURE = 1 / (1e3 * math.pi / 4)


@pytest.fixture(scope="module", params=["quadrilateral", "triangle"])
def bent(request):
    """Pure bending about x, with ν = 0: σ_zz = E κ y, u_y = −κ z²/2 and u_z = κ y z."""
    rod = ax.rectangle(r=(0, 1), z=(0, 3), cells=(2, 3), cell=request.param)
    model = ax.Model(rod, ax.Material(E=1e3, nu=0), wavenumber="all")
    model.fix("bottom")
    model.force("top", moment_x=1)
    return ax.static(model)


def test_the_body_opens_in_paraview(bent, tmp_path):
    bent.save(tmp_path / "body.vtu")
    with ax.Recorder(tmp_path / "run.pvd") as series:
        series.write(bent)
    for body in (pyvista.read(tmp_path / "body.vtu"), pyvista.read(tmp_path / "run.pvd")[0]):
        _, y, z = body.points.T
        expected = CURVATURE * np.column_stack([0 * y, -(z**2) / 2, y * z])
        np.testing.assert_allclose(body["displacement"], expected, atol=1e-10)
        np.testing.assert_allclose(body["stress_xyz"], np.outer(y, [0, 0, 1e3 * CURVATURE, 0, 0, 0]), atol=1e-8)
        assert body.volume == pytest.approx(3 * math.pi, rel=2e-3)
    bent.save(tmp_path / "section.vtu", revolve=False)
    assert not pyvista.read(tmp_path / "section.vtu").points[:, 2].any()


def test_the_revolved_body_is_the_deformed_one(bent):
    quantity = QUANTITIES["stress_zz"]
    (fields,) = facing([fields_of(bent)], quantity)
    assert fields.angle == pytest.approx(math.pi / 2)
    views = [RevolvedView([fields], quantity, scale) for scale in (0.0, 50.0)]
    scenes = [view.scene(Instant(fields)) for view in views]
    before, after = (scene.points @ views[0]._camera + [0, 0, fields.grid.points[0, 1]] for scene in scenes)
    _, y, z = before.T
    np.testing.assert_allclose(after - before, 50 * CURVATURE * np.column_stack([0 * y, -(z**2) / 2, y * z]), atol=1e-8)
    np.testing.assert_allclose(scenes[1].values, 1e3 * CURVATURE * y, atol=1e-8)
    angles, values = round_circle(bent, "stress_zz", (1, 1))
    np.testing.assert_allclose(values, 1e3 * CURVATURE * np.sin(angles), atol=1e-8)


@pytest.mark.parametrize("bent", ["triangle"], indirect=True)
def test_the_pictures_are_drawn(bent, tmp_path):
    bent.plot("principal_1", tmp_path / "body.png", revolve=True)
    bent.plot_polar("stress_zz", (1, 1), tmp_path / "polar.png")
    for name in ("body.png", "polar.png"):
        assert np.ptp(np.asarray(Image.open(tmp_path / name)).astype(int), axis=2).max() > 30  # it has colour


def test_a_spiral_mode_is_saved_as_it_is_probed(tmp_path):
    rod = ax.Model(ax.rectangle(r=(0, 0.02), z=(0, 2), cells=(1, 12)), ax.Material(E=1e9, nu=0.3))
    rod.fix("bottom")
    rod.fix("top", r=0, z=0, theta=1e-3 * rod.r)
    with warnings.catch_warnings(action="ignore", category=ax.AxifemWarning):  # the mesh is coarse
        (mode,) = ax.buckling(rod, wavenumbers=1)
    mode.save(tmp_path / "spiral.vtu", revolve=True)
    body = pyvista.read(tmp_path / "spiral.vtu")
    x, y, z = body.points[(off_axis := np.hypot(*body.points.T[:2]) > 0)].T
    expected = mode.displacement(np.hypot(x, y), z, angle=np.arctan2(y, x))
    np.testing.assert_allclose([body[f"u_{name}"][off_axis] for name in ("r", "z", "theta")], expected, atol=1e-6)
