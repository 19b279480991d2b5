"""A stored state: a zip file of numpy arrays, each with a checksum, and no pickle. Read and written on one rank.

Format 1 has the fields of ``Checkpoint``, and ``axifem_format``. Format 2 is a sum of wavenumbers: it also has those of
``Terms``, and its ``motion`` is that of one term after another.
"""

import zipfile
import zlib
from typing import Any, Literal, NamedTuple

import numpy as np

from axifem.physics.around._given import HIGHEST
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike, replacing

FORMAT, OF_SUM = 1, 2
KINDS = ("static", "transient", "mode", "harmonic")


class Terms(NamedTuple):
    keys: np.ndarray  # (terms, 2): each one's wavenumber and family, sorted, from the mean on
    fade: int  # 0 if the series does not fade out
    sizes: np.ndarray  # the run's largest stress and displacement, or nothing


class Checkpoint(NamedTuple):
    kind: Literal["static", "transient", "mode", "harmonic"]
    time: float
    frequency: float  # NaN if there is none
    wavenumber: int
    degree: int
    reference: np.ndarray  # (nodes of a cell, 2): where they lie in the reference cell
    cells: np.ndarray  # (cells, nodes of a cell), in the order of the mesh file
    points: np.ndarray  # (nodes, 2)
    motion: np.ndarray  # (1 to 4, nodes, 3): displacement, velocity, acceleration, and the scheme's own acceleration
    terms: Terms | None = None


def write(checkpoint: Checkpoint, path: PathLike) -> None:
    arrays = checkpoint._asdict()
    terms = arrays.pop("terms")
    arrays |= {"axifem_format": FORMAT} if terms is None else {"axifem_format": OF_SUM, **terms._asdict()}
    with replacing(path, durable=True) as file:
        np.savez(file, allow_pickle=False, **arrays)


def read(path: PathLike) -> Checkpoint:
    try:
        with zipfile.ZipFile(path) as archive:
            if archive.testzip() is not None:
                raise ValueError("a checksum is wrong")
        with np.load(path, allow_pickle=False) as stored:
            if (version := int(stored["axifem_format"])) not in (FORMAT, OF_SUM):
                raise AxifemError(
                    f"{path} is a checkpoint of format {version}, and this axifem reads {OF_SUM}. Upgrade axifem."
                )

            def arrays(names: tuple[str, ...]) -> list[Any]:
                return [a.item() if a.ndim == 0 else a for a in map(stored.get, names)]

            terms = Terms(*arrays(Terms._fields)) if version == OF_SUM else None
            return _checked(Checkpoint._make([*arrays(Checkpoint._fields[:-1]), terms]))
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
        raise AxifemError(f"Cannot read the checkpoint {path}: {error.strerror}. Check the path.") from None
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, *_MALFORMED) as error:
        raise AxifemError(
            f"{path} is damaged, or is no checkpoint of axifem's ({error}). Use an earlier one, or start again."
        ) from None


_MALFORMED = (AttributeError, LookupError, TypeError, ValueError)


def _checked(stored: Checkpoint) -> Checkpoint:
    count, terms = len(stored.points), 1 if stored.terms is None else _count(stored.terms)
    if not (
        stored.kind in KINDS
        and stored.points.shape == (count, 2)
        and stored.motion.shape in [(terms * k, count, 3) for k in ((3, 4) if stored.kind == "transient" else (1,))]
        and stored.reference.shape == (stored.cells.shape[1], 2)
        and stored.cells.dtype.kind == "i"
        and 0 <= stored.cells.min() <= stored.cells.max() < count
        and all(np.isfinite(each).all() for each in (stored.time, stored.points, stored.motion))
    ):
        raise ValueError("its arrays do not fit together")
    return stored


def _count(terms: Terms) -> int:
    keys = [(n, family) for n, family in terms.keys.tolist()]
    if not (
        terms.keys.dtype.kind == "i"
        and keys == sorted({(0, 0), *keys})
        and all(0 <= n <= HIGHEST and 0 <= family <= min(n, 1) for n, family in keys)
        and terms.fade in range(HIGHEST + 1)
        and terms.sizes.shape in ((0,), (2,))
    ):
        raise ValueError("its terms do not fit together")
    return len(keys)
