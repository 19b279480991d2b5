"""Writing a picture so that it replaces only one that axifem wrote."""

import contextlib
import io
import os
from pathlib import Path
from typing import TYPE_CHECKING

from axifem.runtime._errors import AxifemError
from axifem.runtime._files import replacing

if TYPE_CHECKING:
    from PIL.Image import Image

MAKER = "axifem"  # in the PNG's own notes


def is_ours(path: Path) -> bool:
    if os.path.isfile(path):
        from PIL import Image

        with contextlib.suppress(OSError), Image.open(path) as image:
            return image.info.get("Software") == MAKER
    return False


def write_picture(picture: bytes, path: Path) -> None:
    if os.path.lexists(path) and not is_ours(path):
        raise AxifemError(f"axifem did not write {path}. Move it, or choose another folder with --out.")
    with replacing(path) as file:
        file.write(picture)


def as_png(image: "Image") -> bytes:
    image.save(file := io.BytesIO(), "png")
    return file.getvalue()
