"""Versions 4.0 and 4.1 of the .msh format."""

import numpy as np

from axifem.mesh.formats.msh._stream import Block, Content, Damaged, Stream, kind_of

type _Groups = dict[tuple[int, int], tuple[int, ...]]  # the physical groups of each (dimension, entity)


def read_version_4(sections: dict[str, bytes], order: str | None, size: int, *, old: bool) -> Content:
    """The nodes and elements in the file's sections. ``size`` is the width of a binary count; ``old`` means 4.0."""
    partitioned = "PartitionedEntities" in sections
    entities = sections.get("PartitionedEntities" if partitioned else "Entities")
    groups = {} if entities is None else _entities(Stream(entities, order, size=size), old, partitioned)
    tags, points = _nodes(Stream(sections["Nodes"], order, size=size), old)
    stream = Stream(sections["Elements"], order, whole=True, size=size)
    blocks, meshed = [], set()
    for _ in range(stream.take("size", 2 if old else 4)[0]):
        dimension, entity, code, count = _heading(stream, old)
        kind = kind_of(code)
        rows = stream.take("int" if old else "size", count * (1 + kind.nodes)).reshape(count, 1 + kind.nodes)
        if count:
            blocks.append(Block(kind, rows[:, 1:], groups.get((dimension, entity), ())))
            meshed.add((dimension, entity))
    stream.finish()
    unsaved = [entity for dimension, entity in groups if dimension == 2 and (2, entity) not in meshed]
    return Content(tags, points, blocks, unsaved)


def _entities(stream: Stream, old: bool, partitioned: bool) -> _Groups:
    if partitioned:
        stream.one("size")
        stream.take("int", 2 * stream.one("size"))  # ghost entities
    groups = {}
    for dimension, count in enumerate(stream.take("size", 4)):
        for _ in range(count):
            entity, parent = stream.one("int"), dimension
            if partitioned:
                parent = int(stream.take("int", 2)[0])
                stream.counted()
            stream.take("real", 6 if dimension or old else 3)
            physical = tuple(map(abs, stream.counted()))  # a sign only gives the direction
            groups[dimension, entity] = physical if parent == dimension else ()
            if dimension:
                stream.counted()
    stream.finish()
    return groups


def _nodes(stream: Stream, old: bool) -> tuple[np.ndarray, np.ndarray]:
    blocks = [stream.nodes(0)]
    for _ in range(stream.take("size", 2 if old else 4)[0]):
        dimension, _, parametric, count = _heading(stream, old)
        extra = dimension if parametric else 0
        if old:
            blocks.append(stream.nodes(count, extra))
        else:
            numbers = stream.take("size", count)
            blocks.append((numbers, stream.take("real", count * (3 + extra)).reshape(count, 3 + extra)[:, :3]))
    stream.finish()
    tags, points = zip(*blocks, strict=True)
    return np.concatenate(tags), np.concatenate(points)


def _heading(stream: Stream, old: bool) -> tuple[int, int, int, int]:
    """The dimension, the entity, the type and the length of a block."""
    first, second, third = stream.take("int", 3).tolist()
    dimension, entity = (second, first) if old else (first, second)
    if not 0 <= dimension <= 3:
        raise Damaged(f"a block has the dimension {dimension}")
    return dimension, entity, third, stream.one("size")
