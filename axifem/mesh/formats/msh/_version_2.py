"""Version 2 of the .msh format."""

from collections import defaultdict

import numpy as np

from axifem.mesh.formats.msh._stream import Block, Content, Damaged, Stream, kind_of, one_part


def read_version_2(sections: dict[str, bytes], order: str | None) -> Content:
    """The nodes and elements in the file's sections."""
    parametric = "Nodes" not in sections
    count, data = _counted(sections["ParametricNodes" if parametric else "Nodes"])
    if parametric and order is None:
        data = b" ".join(word for line in data.splitlines() for word in line.split()[:4])
    stream = Stream(data, order)
    tags, points = _parametric_nodes(stream, count) if parametric and stream.binary else stream.nodes(count)
    stream.finish()
    count, data = _counted(sections["Elements"])
    blocks, owners, has_ghosts = _elements(Stream(data, order, whole=True), count)
    part = int(owners[0]) if len(owners) == 1 else 0
    if len(owners) and owners[0] > 0 and (part > 1 or has_ghosts):
        raise one_part(f"part {owners[0]}")
    return Content(tags, points, blocks, part=part)


def _counted(mesh: bytes) -> tuple[int, bytes]:
    count, _, data = mesh.lstrip().partition(b"\n")
    if not count.strip().isdigit() or len(count) > 40:
        raise Damaged("a section does not begin with its count")
    return int(count), data


def _parametric_nodes(stream: Stream, count: int) -> tuple[np.ndarray, np.ndarray]:
    rows = [stream.nodes(0)]
    for _ in range(count):
        rows.append(stream.nodes(1))
        stream.take("real", int(stream.take("int", 2)[0]) % 3)
    tags, points = zip(*rows, strict=True)
    return np.concatenate(tags), np.concatenate(points)


def _elements(stream: Stream, count: int) -> tuple[list[Block], np.ndarray, bool]:
    """The blocks, the partitions that own their cells, and whether a cell's ghost lies in any other.

    Rows differ in length, so one pass finds where each one's tags begin, and arrays do the rest.
    """
    numbers = stream.rest()
    words = memoryview(np.ascontiguousarray(numbers))
    starts: dict[tuple[int, int], list[int]] = defaultdict(list)
    widths: dict[int, int] = {}
    at = run = 0
    try:
        for _ in range(count):
            if not stream.binary:  # number, type, count of tags, tags, nodes
                code, labels, at = words[at + 1], words[at + 2], at + 3
            else:  # type, length and count of tags head each run of: number, tags, nodes
                if run == 0:
                    code, run, labels, at = words[at], words[at + 1], words[at + 2], at + 3
                at, run = at + 1, run - 1
            if labels < 0:
                raise Damaged("an element has a negative count of tags")
            if code not in widths:
                widths[code] = kind_of(code).nodes
            starts[code, words[at] if labels else 0].extend((at, labels))
            at += labels + widths[code]
    except IndexError:
        raise Damaged("it holds fewer elements than it announces") from None
    if at != len(numbers):
        raise Damaged("it holds another number of elements than it announces")
    blocks, owners, ghosts = [], set(), set()
    for (code, group), found in starts.items():
        first, counts = np.reshape(found, (-1, 2)).T  # tags: group, entity, count of partitions, owner, ghosts
        entity, owner, ghost = (np.where(counts > i, numbers.take(first + i, mode="clip"), 0) for i in (1, 3, 4))
        nodes = numbers[np.add.outer(first + counts, np.arange(widths[code]))]
        blocks.append(Block(kind_of(code), nodes, (abs(group),) if group else (), entity))
        if kind_of(code).corners > 2:
            owners |= set(np.unique(owner).tolist())
            ghosts |= set(np.unique(-ghost[ghost < 0]).tolist())
    return blocks, np.array(sorted(owners)), bool(ghosts - owners)
