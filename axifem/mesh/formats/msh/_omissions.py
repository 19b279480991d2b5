"""What a file names or draws, but has no cells for."""

import re
from pathlib import Path

from axifem.mesh._grid import Grid, place
from axifem.mesh.formats.msh._stream import ANY_DIMENSION, Content, one_part
from axifem.runtime._errors import AxifemError


def refuse_first_part(content: Content, path: Path) -> None:
    """Version 2 does not count its partitions. If all cells are in the first, only the file's name can tell."""
    if content.part and re.search(r"(_0*1\.msh|\.msh_0*1)$", path.name, re.IGNORECASE):
        raise one_part("part 1")
    if content.part:
        content.warnings.append(
            "All its cells are in partition 1, so it may be only the first file of a partitioned mesh. Check that "
            "it is the whole body, or save the mesh with no partitions."
        )


def settle_omissions(content: Content, grid: Grid) -> list[str]:
    """Refuse a mesh that was saved in part. Drop the names that lie wholly off the cells, and return warnings."""
    warnings = list(content.warnings)
    unsaved = ", ".join(map(str, content.unsaved[:10]))
    for name, ends in list(grid.boundaries.items()):
        astray = grid.find_edges(ends) < 0
        if not astray.any():
            continue
        if not content.has_groups:  # a line that only helped to draw the section
            grid.boundaries[name] = ends[~astray]
            if astray.all():
                del grid.boundaries[name]
            continue
        if astray.all() and not unsaved and (ends < 0).any():
            del grid.boundaries[name]
            warnings.append(f"The curve {name!r} is left out, as it runs along no cell. Is a surface missing?")
            continue
        last = ends[astray][ends[astray] >= 0]
        where = f", from {place(grid.vertices[last[0]])}" if len(last) else ""
        missing = f"Surface {unsaved} has no cells" if unsaved else "A surface may be missing"
        raise AxifemError(
            f"The curve {name!r} runs where there are no edges of cells{where}. {missing}: gmsh saves only the "
            "surfaces that are in a Physical Surface, so put each in one. A curve inside a surface must be embedded, "
            "as in Curve{5} In Surface{1};"
        )
    if unsaved:
        warnings.append(
            f"Surface {unsaved} of the drawing has no cells, so it is not part of the body. If it should be, put it "
            "in a Physical Surface; if not, delete it from the drawing."
        )
    filled = {(min(block.kind.corners - 1, 2), group) for block in content.blocks for group in block.groups}
    empty = [name for key, name in content.names.items() if key[0] in (1, 2) and key not in filled and name]
    numbers = {group for _, group in filled}
    empty += [name for key, name in content.names.items() if key[0] == ANY_DIMENSION and key[1] not in numbers]
    if empty:
        warnings.append(
            f"The groups {', '.join(map(repr, empty))} are empty, and are left out. Check what they list; and in "
            'version 2 of the format, do not choose "Save all elements".'
        )
    return warnings
