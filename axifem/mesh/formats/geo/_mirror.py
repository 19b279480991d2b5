"""A stand-in for the user's folders, in which some files are replaced.

gmsh looks for every file that a script names beside that script. So a cleaned copy needs the same neighbours.
"""

import contextlib
import shutil
from pathlib import Path


class Mirror:
    """Real folders on the way to each replaced file, and links to the originals for all else."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._folders: dict[Path, Path] = {}
        self._replaced: set[Path] = set()

    def folder(self, original: Path) -> Path:
        """The stand-in for a folder."""
        original = original.resolve()
        if original not in self._folders:
            made = self.root if original == original.parent else self.folder(original.parent) / original.name
            made.unlink(missing_ok=True)
            made.mkdir()
            with contextlib.suppress(PermissionError):
                for entry in original.iterdir():
                    (made / entry.name).symlink_to(entry)
            self._folders[original] = made
        return self._folders[original]

    def replace(self, original: Path, data: bytes) -> Path:
        """The stand-in for a file, with this content."""
        copy = self.folder(original.parent) / original.name
        copy.unlink(missing_ok=True)
        copy.write_bytes(data)
        self._replaced.add(copy)
        return copy

    def hand_back(self) -> None:
        """Move the new files that a script wrote to where it meant them to be."""
        for original, made in self._folders.items():
            for entry in made.iterdir():
                if not entry.is_symlink() and entry.is_file() and entry not in self._replaced:
                    with contextlib.suppress(OSError):
                        shutil.move(entry, original / entry.name)
