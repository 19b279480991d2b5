"""Versions 4.0 and 4.1 of the .msh format."""

from typing import NamedTuple

import numpy as np

from axifem.mesh.formats.msh._stream import Block, Content, Damaged, Stream, kind_of, one_part


class _Entity(NamedTuple):
    groups: tuple[int, ...]
    drawn: int  # its number in the drawing, or 0 if only partitioning made it
    partitions: list[int]


def read_version_4(sections: dict[str, bytes], order: str | None, size: int, *, old: bool) -> Content:
    """The nodes and elements in the file's sections. ``size`` is the width of a binary count; ``old`` means 4.0."""
    partitioned = "PartitionedEntities" in sections
    entities = sections.get("PartitionedEntities" if partitioned else "Entities")
    known, parts = ({}, 0) if entities is None else _entities(Stream(entities, order, size=size), old, partitioned)
    tags, points, at_points = _nodes(Stream(sections["Nodes"], order, size=size), old)
    stream = Stream(sections["Elements"], order, whole=True, size=size)
    blocks, meshed = [], set()
    for _ in range(stream.take("size", 2 if old else 4)[0]):
        dimension, entity, code, count = _heading(stream, old)
        kind = kind_of(code)
        rows = stream.take("int" if old else "size", count * (1 + kind.nodes)).reshape(count, 1 + kind.nodes)
        if count:
            groups, drawn, _ = known.get((dimension, entity), _Entity((), entity, []))
            blocks.append(Block(kind, rows[:, 1:], groups, np.full(count, drawn)))
            meshed.add((dimension, entity))
    stream.finish()
    unsaved = [entity for dimension, entity in known if dimension == 2 and (2, entity) not in meshed]
    held = {part for key in meshed & set(known) if key[0] == 2 for part in known[key].partitions}
    if parts > 1 and len(held) == 1:
        raise one_part(f"part {min(held)} of the {parts} parts")
    joints = [tags for point, tags in at_points.items() if (0, point) not in known or known[0, point].drawn]
    return Content(tags, points, blocks, unsaved, joints=np.concatenate(joints) if len(joints) > 1 else None)


def _entities(stream: Stream, old: bool, partitioned: bool) -> tuple[dict[tuple[int, int], _Entity], int]:
    """The entities by dimension and number, and the count of partitions."""
    parts = 0
    if partitioned:
        parts = stream.one("size")
        stream.take("int", 2 * stream.one("size"))  # ghost entities
    known = {}
    for dimension, count in enumerate(stream.take("size", 4)):
        for _ in range(count):
            entity = stream.one("int")
            parent, drawn = stream.take("int", 2).tolist() if partitioned else (dimension, entity)
            owners = stream.counted() if partitioned else []
            stream.take("real", 6 if dimension or old else 3)
            physical = tuple(map(abs, stream.counted()))  # a sign only gives the direction
            known[dimension, entity] = _Entity(physical, drawn, owners) if parent == dimension else _Entity((), 0, [])
            if dimension:
                stream.counted()
    stream.finish()
    return known, parts


def _nodes(stream: Stream, old: bool) -> tuple[np.ndarray, np.ndarray, dict[int, np.ndarray]]:
    """Tags, points, and the tags on each of the drawing's points."""
    blocks, at_points = [stream.nodes(0)], {}
    for _ in range(stream.take("size", 2 if old else 4)[0]):
        dimension, entity, parametric, count = _heading(stream, old)
        extra = dimension if parametric else 0
        if old:
            blocks.append(stream.nodes(count, extra))
        else:
            numbers = stream.take("size", count)
            blocks.append((numbers, stream.take("real", count * (3 + extra)).reshape(count, 3 + extra)[:, :3]))
        if dimension == 0 and count:
            at_points[entity] = blocks[-1][0]
    stream.finish()
    tags, points = zip(*blocks, strict=True)
    return np.concatenate(tags), np.concatenate(points), at_points


def _heading(stream: Stream, old: bool) -> tuple[int, int, int, int]:
    """The dimension, the entity, the type and the length of a block."""
    first, second, third = stream.take("int", 3).tolist()
    dimension, entity = (second, first) if old else (first, second)
    if not 0 <= dimension <= 3:
        raise Damaged(f"a block has the dimension {dimension}")
    return dimension, entity, third, stream.one("size")
