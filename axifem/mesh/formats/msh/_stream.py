"""What all versions of the .msh format share: a stream of numbers, and the content that comes out of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from axifem.mesh._elements import KINDS, Kind
from axifem.runtime._errors import AxifemError

ANY_DIMENSION = -1  # of a name in early files of version 2, which give none


class Damaged(Exception):
    """The file breaks the format; the argument says how."""


class Block(NamedTuple):
    """Elements of one kind that belong to the same physical groups."""

    kind: Kind
    nodes: np.ndarray  # (elements, nodes), as tags
    groups: tuple[int, ...]
    entities: np.ndarray  # for each element, the number of the drawing's curve or surface, or 0


@dataclass
class Content:
    """A .msh file as it stands."""

    tags: np.ndarray
    points: np.ndarray  # (nodes, 3)
    blocks: list[Block]
    unsaved: list[int] = field(default_factory=list)  # surfaces of the drawing that have no cells
    names: dict[tuple[int, int], str] = field(default_factory=dict)  # by dimension and group
    joints: np.ndarray | None = None  # the tags of the nodes at the drawing's points, if the file lists them
    part: int = 0  # the only partition that it has cells of, if it does not say how many there are
    warnings: list[str] = field(default_factory=list)

    @property
    def has_groups(self) -> bool:
        return any(block.groups and block.kind.corners > 1 for block in self.blocks)


class Stream:
    """The numbers in one section of a file. ``order`` is "<" or ">" for binary data, and None for text."""

    def __init__(self, data: bytes, order: str | None, *, whole: bool = False, size: int = 8) -> None:
        self.binary, self._data, self._at = order is not None, data, 0
        self._types = {"int": f"{order}i4", "size": f"{order}i{size}", "real": f"{order}f8"}
        if not self.binary:
            try:
                self._numbers = np.fromstring(data, dtype=np.int64 if whole else float, sep=" ")
            except ValueError:
                raise Damaged("there is other text among its numbers") from None

    def take(self, kind: str, count: int) -> np.ndarray:
        """The next ``count`` numbers, of the kind "int", "size" or "real"."""
        if self.binary:
            values = self._records(np.dtype(self._types[kind]), count)
        else:
            values = self._numbers[self._advance(count, len(self._numbers)) : self._at]
        return values.astype(float, copy=False) if kind == "real" else _whole(values)

    def one(self, kind: str) -> int:
        """The next whole number."""
        return int(self.take(kind, 1)[0])

    def counted(self) -> list[int]:
        """A count, and then that many ints."""
        return self.take("int", self.one("size")).tolist()

    def nodes(self, count: int, extra: int = 0) -> tuple[np.ndarray, np.ndarray]:
        """Tags and points, from rows of a tag, three coordinates and ``extra`` further reals."""
        if self.binary:
            rows = self._records(np.dtype([("tag", self._types["int"]), ("x", self._types["real"], 3 + extra)]), count)
            return _whole(rows["tag"]), rows["x"][:, :3].astype(float)
        rows = self.take("real", count * (4 + extra)).reshape(count, 4 + extra)
        return _whole(rows[:, 0]), rows[:, 1:4]

    def rest(self) -> np.ndarray:
        """All the ints that are left."""
        return self.take("int", (len(self._data) - self._at) // 4 if self.binary else len(self._numbers) - self._at)

    def finish(self) -> None:
        """Check that nothing is left."""
        if self._data[self._at :].strip() if self.binary else self._at < len(self._numbers):
            raise Damaged("it holds more than it announces")

    def _records(self, dtype: np.dtype, count: int) -> np.ndarray:
        return np.frombuffer(self._data, dtype, count, self._advance(count * dtype.itemsize, len(self._data)))

    def _advance(self, length: int, end: int) -> int:
        if not 0 <= length <= end - self._at:
            raise Damaged("it holds less than it announces")
        self._at += length
        return self._at - length


def kind_of(code: int) -> Kind:
    """The kind of element with this type number."""
    if code in KINDS:
        return KINDS[code]
    if 0 < code <= 140:
        raise AxifemError(
            f"It has 3D or other unusable elements (gmsh type {code}). Draw only the half cross-section of the body, "
            "and mesh it in 2D with triangles or quadrilaterals."
        )
    raise Damaged(f"{code} is not a type of element")


def one_part(held: str) -> AxifemError:
    """The error for one file of a mesh that was saved in several."""
    return AxifemError(
        f"It holds only {held} of a partitioned mesh, and not the whole body. Save the mesh in one file, with "
        "Mesh.PartitionSplitMeshFiles = 0. axifem shares it between ranks by itself."
    )


def _whole(values: np.ndarray) -> np.ndarray:
    if values.dtype.kind == "f" and not ((np.abs(values) < 2**53) & (values == np.round(values))).all():
        raise Damaged("a tag or a count is not a whole number")
    return values.astype(np.int64, copy=False)
