"""A stored state: a zip file of numpy arrays, each with a checksum, and no pickle. Read and written on one rank.

Format 1 has the fields of ``Checkpoint``, and ``axifem_format``.
"""

import zipfile
import zlib
from typing import NamedTuple

import numpy as np

from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike, replacing

FORMAT = 1
KINDS = ("static", "transient", "mode", "harmonic")


class Checkpoint(NamedTuple):
    kind: str
    time: float
    frequency: float  # NaN if there is none
    wavenumber: int
    degree: int
    reference: np.ndarray  # (nodes of a cell, 2): where they lie in the reference cell
    cells: np.ndarray  # (cells, nodes of a cell), in the order of the mesh file
    points: np.ndarray  # (nodes, 2)
    motion: np.ndarray  # (1 to 4, nodes, 3): displacement, velocity, acceleration, and the scheme's own acceleration


def write(checkpoint: Checkpoint, path: PathLike) -> None:
    with replacing(path, durable=True) as file:
        np.savez(file, allow_pickle=False, axifem_format=FORMAT, **checkpoint._asdict())


def read(path: PathLike) -> Checkpoint:
    try:
        with zipfile.ZipFile(path) as archive:
            if archive.testzip() is not None:
                raise ValueError("a checksum is wrong")
        with np.load(path, allow_pickle=False) as stored:
            if (version := int(stored["axifem_format"])) != FORMAT:
                raise AxifemError(
                    f"{path} is a checkpoint of format {version}, and this axifem reads {FORMAT}. Upgrade axifem."
                )
            return _checked(Checkpoint(*(a.item() if a.ndim == 0 else a for a in map(stored.get, Checkpoint._fields))))
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
        raise AxifemError(f"Cannot read the checkpoint {path}: {error.strerror}. Check the path.") from None
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, *_MALFORMED) as error:
        raise AxifemError(
            f"{path} is damaged, or is no checkpoint of axifem's ({error}). Use an earlier one, or start again."
        ) from None


_MALFORMED = (AttributeError, LookupError, TypeError, ValueError)


def _checked(stored: Checkpoint) -> Checkpoint:
    count = len(stored.points)
    if not (
        stored.kind in KINDS
        and stored.points.shape == (count, 2)
        and stored.motion.shape in ([(3, count, 3), (4, count, 3)] if stored.kind == "transient" else [(1, count, 3)])
        and stored.reference.shape == (stored.cells.shape[1], 2)
        and stored.cells.dtype.kind == "i"
        and 0 <= stored.cells.min() <= stored.cells.max() < count
        and all(np.isfinite(each).all() for each in (stored.time, stored.points, stored.motion))
    ):
        raise ValueError("its arrays do not fit together")
    return stored
