"""report.html."""

import json
import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote

import pytest

from axifem.pictures import _draw
from axifem.pictures._screen import CannotDraw

NAME = '=1+1 <img src="x.png"></td><b>$\\x$ é'
REPORTED = ("report = false", "")
# Opens the report in a frame, and writes what the browser made of it into its own page.
INSPECTOR = """<iframe src="tube/report.html" width="1000" onload="
  const page = this.contentDocument, all = (kind) => [...page.querySelectorAll(kind)];
  document.body.textContent = encodeURIComponent(JSON.stringify({
    widths: all('img').map((image) => image.naturalWidth),
    sources: all('[src], [href]').map((each) => (each.src || each.href).split(';')[0]),
    cells: all('h1, td').map((cell) => cell.textContent),
    styled: getComputedStyle(page.body).maxWidth != 'none',
    overflow: page.documentElement.scrollWidth > 1000,
  }))"></iframe>"""


def captions():
    return re.findall("<figcaption>(.*?)</figcaption>", Path("tube/report.html").read_text(encoding="utf-8"))


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium, which `make test` installs")
def test_a_browser_shows_every_picture_and_names_stay_text(tube, axifem, results):
    named = ("bore", json.dumps(NAME)), ("report = false", f"title = {json.dumps(NAME)}")
    wishes = '[[plot]]\nfield = "v_r"\nat = 0.02\n[[animate]]\nfield = "u_r"'
    axifem("run", tube(*named, analysis='type = "transient"\ndt = 0.01\nsteps = 4', add=wishes))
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
    page = json.loads(unquote(re.search("%7B.*%7D", shown)[0]))
    assert len(page["widths"]) == len(captions()) and min(page["widths"]) > 300
    assert set(page["sources"]) == {"data:image/png", "data:image/gif", "data:image/svg+xml"}
    assert page["cells"].count(NAME) == 2
    assert page["styled"] and not page["overflow"]
    for words in ("cross-section", "u_r at the probes", "Energy", "Von Mises .* revolved", "Radial velocity"):
        assert re.search(words, "\n".join(captions()))


def test_a_modal_report_draws_each_mode_that_is_not_rigid(tube, axifem, results):
    axifem("run", tube(REPORTED, analysis='type = "modal"\ncount = 2'))
    rigid, breathing = results().summary["frequencies"]
    assert rigid == 0 and "rigid" in Path("tube/report.html").read_text(encoding="utf-8")
    assert [caption for caption in captions() if caption.startswith("Mode")] == [f"Mode 2: {breathing:.5g} Hz, n = 0"]


def test_without_opengl_the_report_keeps_its_numbers_and_curves(tube, axifem, results, monkeypatch):
    def plot(*arguments, **options):
        raise CannotDraw("Install Mesa.")

    monkeypatch.setattr(_draw, "plot", plot)
    case = tube(REPORTED, analysis='type = "harmonic"\nfrequencies = [1, 2]')
    assert axifem("run", case, "--converge").count("Install Mesa") == 1
    page = Path("tube/report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("Install Mesa", "Response curves", "Reactions", "of half the size"))
    axifem("run", case)
    assert "Install Mesa" in results().summary["warnings"][0]
