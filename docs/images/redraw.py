"""Redraws the pictures of the demos and of pictures.md, and stores small copies here. It needs chromium."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

HERE = Path(__file__).resolve().parent
DEMOS = ["cylinder", "vessel", "disc", "shaft", "bush", "hopkinson", "half_space", "bell", "horn_response"]
STILLS = [
    *("section", "body", "RESLT/u_theta"),
    *(f"results/{name}" for name in ("vessel", "disc", "shaft", "bush_axial", "bush_radial", "hopkinson")),
    *(f"results/{name}" for name in ("bell_1", "bell_2", "bell_3", "horn", "horn_response")),
]
CASES = {
    "hub": ["The slip is"],
    "flange": ["Half of the cross-section"],
    "nozzle": ["Temperature at the time", "Von Mises stress at the time"],
    "tank": ["Displacement, on the revolved", "the largest displacement"],
    "vacuum": ["The least factor", "Mode 1:"],
    "rotor": ["engine orders"],
}


def store(image: Image.Image, name: str) -> None:
    image = image.convert("RGB")
    image.thumbnail((1100, 560), Image.Resampling.LANCZOS)
    image.save(HERE / f"{name}.webp", quality=88, method=6)


def store_figures(demo: str, captions: list[str], scratch: str) -> None:
    """Run a case, and put the figures of its report that have these captions side by side."""
    folder, case = Path(scratch, demo), HERE.parents[1] / "demos" / f"{demo}.toml"
    subprocess.run([sys.executable, "-m", "axifem", "run", case, "--out", folder], check=True)
    page = (folder / "report.html").read_text("utf-8")
    figures = [re.search(rf'<img src="([^"]*)" alt="[^"]*{caption}', page)[1] for caption in captions]
    row = "".join(f'<img src="{source}" height="500">' for source in figures)
    (folder / "row.html").write_text(f'<body style="white-space: nowrap">{row}')
    browser = ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    view = ["--window-size=2400,800", "--hide-scrollbars", f"--screenshot={folder / 'row.png'}"]
    subprocess.run(
        [*browser, f"--user-data-dir={folder / 'profile'}", *view, folder / "row.html"],
        check=True,
        stderr=subprocess.DEVNULL,
    )
    shot = Image.open(folder / "row.png").convert("RGB")
    store(ImageOps.expand(shot.crop(ImageOps.invert(shot).getbbox()), 10, "white"), demo)


with tempfile.TemporaryDirectory() as scratch:
    for demo, captions in CASES.items():
        store_figures(demo, captions, scratch)
    for demo in DEMOS:
        subprocess.run([sys.executable, HERE.parents[1] / "demos" / f"{demo}.py"], cwd=scratch, check=True)
    example = re.findall(r"```python\n(.*?)```", (HERE.parent / "pictures.md").read_text("utf-8"), re.DOTALL)[0]
    subprocess.run([sys.executable, "-c", example], cwd=scratch, check=True)

    shutil.copy(Path(scratch, "RESLT/cylinder.gif"), HERE)
    for still in STILLS:
        store(Image.open(Path(scratch, f"{still}.png")), Path(still).name)
    with Image.open(Path(scratch, "results/half_space.gif")) as waves:
        waves.seek(16)
        store(waves, "half_space")
