"""Redraws the pictures of the demos and of pictures.md, and stores small copies here. Takes about a minute."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

HERE = Path(__file__).resolve().parent
DEMOS = ["cylinder", "vessel", "disc", "shaft", "bush", "hopkinson", "half_space", "bell", "horn_response"]
STILLS = [
    *("section", "body", "RESLT/u_theta"),
    *(f"results/{name}" for name in ("vessel", "disc", "shaft", "bush_axial", "bush_radial", "hopkinson")),
    *(f"results/{name}" for name in ("bell_1", "bell_2", "bell_3", "horn", "horn_response")),
]


def store(image: Image.Image, name: str) -> None:
    image = image.convert("RGB")
    image.thumbnail((1100, 560), Image.Resampling.LANCZOS)
    image.save(HERE / f"{name}.webp", quality=88, method=6)


with tempfile.TemporaryDirectory() as scratch:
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
