"""A .pvd file that lists one .vtu file for each state, and is whole after each of them. Written on one rank."""

import contextlib
import html
import re
from pathlib import Path
from xml.etree import ElementTree

from axifem.files._paraview import FORMAT, write_vtu
from axifem.results._fields import Fields
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import replacing

_HEAD = f'<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1" axifem_format="{FORMAT}"><Collection>\n'
_FOOT = b"</Collection></VTKFile>\n"


class Series:
    """An earlier series of this name stays until the first state is written. With ``resume``, up to that time."""

    def __init__(self, path: Path, resume: float | None) -> None:
        self._path, self._resume = path, resume
        self._stamps: set[float] | None = None
        self._next = 0  # the number of the next file

    def add(self, fields: Fields) -> None:
        if self._stamps is None:
            self._stamps = self._begin()
        stamp = float(fields.time if fields.frequency is None else fields.frequency)
        while stamp in self._stamps:  # ParaView would show two states of one time on top of each other
            stamp += abs(stamp) * 1e-9 or 1e-30
        name = f"{self._path.stem}/{self._next:06d}.vtu"
        write_vtu(fields, self._path.parent / name, one_of_many=True)
        with self._path.open("r+b", buffering=0) as file:
            end, entry = file.seek(-len(_FOOT), 2), _entry(stamp, name) + _FOOT
            try:
                if file.write(entry) != len(entry):
                    file.write(entry)  # the disk is full, and this says so
            except OSError:
                file.seek(end)
                file.write(_FOOT)
                file.truncate()
                raise
        self._stamps.add(stamp)
        self._next += 1

    def _begin(self) -> set[float]:
        earlier = self._earlier()
        limit = None if self._resume is None else self._resume + 1e-12 * abs(self._resume)
        kept = [(stamp, name) for stamp, name in earlier if limit is not None and stamp <= limit]
        with replacing(self._path) as file:
            file.writelines([_HEAD.encode(), *(_entry(*each) for each in kept), _FOOT])
        for _, name in set(earlier) - set(kept):  # frequencies need not rise, so these may lie anywhere
            with contextlib.suppress(FileNotFoundError):
                (self._path.parent / name).unlink()
        self._next = max((int(Path(name).stem) + 1 for _, name in kept), default=0)
        return {stamp for stamp, _ in kept}

    def _earlier(self) -> list[tuple[float, str]]:
        """The files of ours that the .pvd file lists now."""
        ours = re.compile(re.escape(self._path.stem) + r"/\d{6,}\.vtu")
        try:
            entries = [
                (float(e.attrib["timestep"]), e.attrib["file"]) for e in ElementTree.parse(self._path).iter("DataSet")
            ]
        except (OSError, ElementTree.ParseError, KeyError, ValueError) as error:
            if self._resume is not None and self._path.exists():
                raise AxifemError(
                    f"Cannot continue {self._path}: it is damaged ({error}). Write a new series."
                ) from None
            return []
        return [(stamp, name) for stamp, name in entries if ours.fullmatch(name)]


def _entry(stamp: float, name: str) -> bytes:
    return f'<DataSet timestep="{stamp!r}" part="0" file="{html.escape(name)}"/>\n'.encode()
