"""report.html."""

import html
import io
import json
import re
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import unquote

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import axifem as ax
from axifem.mesh._distribute import gathered
from axifem.mesh._section import mesh_of
from axifem.pictures import _draw
from axifem.pictures._screen import CannotDraw
from axifem.report import _page
from axifem.report._content import Drawn
from axifem.report._diagram import model_pictures
from axifem.report._labels import Label, write_labels
from axifem.report.sections import _boundaries
from axifem.report.sections._lines import in_line_axes

NAME = '=1+1 <img src="x.png"></td><b>$\\x$ é'
REPORTED = ("report = false", "")
# Opens the report at a desk's width and at a phone's, and writes what the browser made of it into its own page.
INSPECTOR = """<iframe src="tube/report.html" width="1000"></iframe><iframe src="tube/report.html" width="360"></iframe>
<script>onload = () => document.body.textContent = encodeURIComponent(JSON.stringify(
  [...document.querySelectorAll('iframe')].map((frame) => {
    const page = frame.contentDocument, all = (kind) => [...page.querySelectorAll(kind)];
    return {
      widths: all('img').map((image) => image.naturalWidth),
      sources: all('[src], [href]').map((each) => (each.src || each.href).split(';')[0]),
      cells: all('h1, td').map((cell) => cell.textContent),
      styled: getComputedStyle(page.body).maxWidth != 'none',
      overflow: page.documentElement.scrollWidth > frame.width,
    };
  })))</script>"""


def text():
    page = Path("tube/report.html").read_text(encoding="utf-8").partition("<body>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())


def captions():
    return re.findall("<figcaption>(.*?)</figcaption>", Path("tube/report.html").read_text(encoding="utf-8"))


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium, which `make test` installs")
def test_a_browser_shows_every_picture_and_names_stay_text(tube, axifem, results, no_contours):
    named = ("bore", json.dumps(NAME)), ("report = false", f"title = {json.dumps(NAME)}")
    wishes = '[[plot]]\nfield = "v_r"\nat = 0.02\n[[animate]]\nfield = "u_r"'
    axifem("run", tube(*named, analysis='type = "transient"\ndt = 0.01\nsteps = 2', add=wishes))
    assert f"'{NAME}.u_r" in results().columns

    Path("inspect.html").write_text(INSPECTOR)
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files", "--dump-dom"]
    offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command = [
        "chromium",
        *flags,
        *offline,
        f"--user-data-dir={Path.cwd()}/profile",
        Path("inspect.html").resolve().as_uri(),
    ]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    page, phone = json.loads(unquote(re.search("%5B%7B.*%7D%5D", shown)[0]))
    assert len(page["widths"]) == len(captions()) and min(page["widths"]) > 300
    assert set(page["sources"]) == {"data:image/png", "data:image/gif", "data:image/svg+xml"}
    assert page["cells"].count(NAME) == 3  # the title, and the two tables of probes
    assert page["styled"] and not page["overflow"] and not phone["overflow"]
    for words in ("cross-section", "u_r at the probes", "Energy", "Von Mises .* revolved", "Radial velocity"):
        assert re.search(words, "\n".join(captions()))


def test_a_modal_report_leads_with_the_mode_that_was_asked_for(tube, axifem, results, no_contours):
    axifem("run", tube(REPORTED, ("[mesh]", 'units = "m"\n[mesh]'), analysis='type = "modal"\ncount = 3\nnear = 6'))
    rigid, breathing, twisting = results().summary["frequencies"]
    assert rigid == 0 and abs(twisting - 6) < abs(breathing - 6) and "1 rigid" in text()
    assert f"Mode 3, the nearest to 6 Hz {twisting:.5g} Hz estimated error" in text()
    assert [caption[:6] for caption in captions() if caption.startswith("Mode")] == ["Mode 2", "Mode 3"]
    ((fields, labels),) = ((fields, labels) for fields, field, labels in no_contours if field == "von_mises")
    assert fields.frequency == twisting and labels.value == "Pa/(m √kg)"
    assert no_contours[0][2].value == "1/√kg"


def test_a_static_report_opens_with_its_checks_and_a_peak_that_means_something(tube, axifem, results, no_contours):
    line = f'[linearize]\n{json.dumps(NAME)} = {{ start = [1, 0.25], allowable = 1, category = "secondary" }}'
    axifem("run", tube(REPORTED, ('["bottom", "top"]\nz = 0', '"bottom"'), ("[8, 2]", "[32, 16]"), add=line))
    peak, (answer, _, rest) = results().summary["peaks"]["von_mises"], text().partition(" Model ")
    assert f"away from singular points {peak['regular']['value']:.4g} estimated error ±" in answer
    assert all(words in answer for words in ("1 of 1 failed", "FAILED", "do not quote it", "ends open", NAME))
    assert re.search("Balance .* axial force 0 0 0 .* Singular points .* through the wall .* the boundaries", rest)
    for words in ("Peak von Mises stress", "This point is singular", "linear part", "inner: .* from .1, 0. to .1, 0.5"):
        assert re.search(words, "\n".join(captions()))


def test_a_boundary_is_plotted_in_order_along_its_curve(tube, axifem, no_contours, monkeypatch):
    """A pressed hollow sphere has the hoop stress p (2a³ + b³) / 2(b³ − a³) all round its cavity."""
    curves = []
    monkeypatch.setattr(_boundaries, "finished", lambda axes, *_: curves.append(axes.lines[0].get_xydata()) or b"")
    arcs = '{ to = [0, 2], centre = [0, 0] }, [0, 1], { to = [1, 0], centre = [0, 0], name = "inner" }'
    sphere = f'size = 0.1\noutline = [[1, 0], {{ to = [2, 0], name = "bottom" }}, {arcs}]'
    axifem("run", tube(REPORTED, ("r = [1.0, 2.0]\nz = [0.0, 0.5]\ncells = [8, 2]", sphere), (', "top"', "")))
    distance, stress = max(curves, key=lambda curve: curve[-1, 0]).T
    assert distance[-1] == pytest.approx(np.pi / 2, rel=1e-3) and np.diff(distance).max() < 0.1
    assert stress == pytest.approx(np.full(len(stress), 3 * 10 / 14), rel=0.02)


def test_a_body_that_expands_freely_shows_no_stress(tube, axifem, no_contours):
    heated = (
        ('[[pressure]]\nwhere = "inner"\np = 3.0', "[[temperature]]\nrise = 10"),
        ("density", "expansion = 1e-4\ndensity"),
    )
    axifem("run", tube(REPORTED, *heated, (', "top"', "")))
    assert "Peak von Mises stress 0 the body is free of stress" in text()
    assert not re.search(r"\de-(9|\d\d)", text())


def test_a_thin_wall_is_drawn_again_larger():
    def details(wall):
        plate = ax.outline([(0, 0), (1, 0), (1, 1), (1 - wall, 1), (1 - wall, wall), (0, wall)])
        case = SimpleNamespace(tables={}, units=None)
        return model_pictures(Drawn(case, gathered(mesh_of(plate)), {"floor": ((0.5, 0), (0.5, wall))}))[1]

    assert not details(0.2)
    pixels = np.asarray(Image.open(io.BytesIO(details(0.01)["A"])).convert("RGB"))
    body = (pixels == [0xEC, 0xEE, 0xF1]).all(axis=-1)
    assert body.sum(axis=0).max() > 50


def test_crowded_labels_cover_neither_each_other_nor_the_body():
    axes = Figure().add_subplot(xlim=(0, 1), ylim=(0, 1))
    wall = np.column_stack([np.full(200, 0.5), np.linspace(0, 1, 200)])
    assert write_labels(axes, [Label(np.array([0.5, 0.5 + i / 500]), f"gauge {i}", "k") for i in range(8)], wall) == 0
    boxes = [label.get_window_extent() for label in axes.texts]
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * 8
    assert not any(box.count_contains(axes.transData.transform(wall)) for box in boxes)


def test_stress_is_turned_into_the_axes_of_a_line():
    """A pull of 25 along (3, 4) has the components 9, 16 and 12."""
    pull = np.array([9.0, 16, 7, 12, 0, 0])
    assert in_line_axes(pull, np.array([3.0, 4])) == pytest.approx([25, 0, 7, 0, 0, 0])
    assert in_line_axes(pull, np.array([-4.0, 3])) == pytest.approx([0, 25, 7, 0, 0, 0])


def test_without_opengl_the_report_keeps_its_numbers_and_curves(tube, axifem, results, monkeypatch):
    def plot(*arguments, **options):
        raise CannotDraw("Install Mesa.")

    monkeypatch.setattr(_draw, "plot", plot)
    case = tube(REPORTED, analysis='type = "harmonic"\nfrequencies = [1, 2]')
    assert axifem("run", case, "--converge").count("Install Mesa") == 1
    page = Path("tube/report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("Install Mesa", "Response curves", "Reactions", "of half the size"))
    monkeypatch.setattr(_page, "SECTIONS", (_page.contours,))
    axifem("run", case)
    assert "Install Mesa" in results().summary["warnings"][0]
