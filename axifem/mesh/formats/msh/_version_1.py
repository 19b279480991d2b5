"""Version 1 of the .msh format, which is text and has no names."""

import numpy as np

from axifem.mesh.formats.msh._stream import Block, Content, Damaged, Stream, kind_of


def read_version_1(sections: dict[str, bytes]) -> Content:
    """The nodes and elements in the file's sections."""
    stream = Stream(sections["NOD"], None)
    tags, points = stream.nodes(stream.one("int"))
    stream.finish()
    stream = Stream(sections["ELM"], None, whole=True)
    count, numbers = stream.one("int"), stream.rest()
    words, at = memoryview(np.ascontiguousarray(numbers)), 0
    starts: dict[tuple[int, int], list[int]] = {}
    for _ in range(count):  # number, type, group, entity, count of nodes, nodes
        if at + 5 > len(words) or words[at + 4] != kind_of(words[at + 1]).nodes:
            raise Damaged("it holds fewer elements than it announces, or one with a wrong count of nodes")
        starts.setdefault((words[at + 1], words[at + 2]), []).append(at + 5)
        at += 5 + words[at + 4]
    if at != len(numbers):
        raise Damaged("it holds another number of elements than it announces")
    blocks = []
    for (code, group), first in starts.items():
        nodes = numbers[np.add.outer(first, np.arange(kind_of(code).nodes))]
        blocks.append(Block(kind_of(code), nodes, (abs(group),) if group else (), numbers[np.array(first) - 2]))
    return Content(tags, points, blocks)
