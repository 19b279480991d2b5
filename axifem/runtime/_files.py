"""Writing files so that an interruption never leaves half of one."""

import contextlib
import errno
import hashlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from axifem.runtime._errors import AxifemError

type PathLike = str | os.PathLike[str]

_MENDABLE = {errno.EACCES, errno.EEXIST, errno.EISDIR, errno.ENAMETOOLONG, errno.ENOENT, errno.ENOTDIR, errno.EROFS}


@contextlib.contextmanager
def replacing(path: PathLike, *, durable: bool = False) -> Iterator[BinaryIO]:
    """Open a file that takes the place of ``path`` once it is whole. ``durable`` also survives a power cut.

    A bad path raises AxifemError; a failing or full disk stays an OSError.
    """
    target = Path(path)
    draft = target.parent / f".{target.name}.{os.getpid()}.part"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            yield file
            if durable:
                file.flush()
                os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        if error.errno in _MENDABLE:
            raise AxifemError(f"Cannot write {target}: {error.strerror}. Choose another path.") from None
        raise OSError(error.errno, error.strerror or str(error), str(target)) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def as_path(what: str, given: PathLike, *, named: bool = False) -> Path:
    """The path of ``what``, such as "file". With ``named`` it must end in a name, unlike "" or "/"."""
    if not isinstance(given, str | os.PathLike) or "\0" in str(given) or (named and not Path(given).name):
        raise AxifemError(f"Give the path of a {what}, not {given!r}.")
    return Path(given)


def with_suffix(path: PathLike, usual: str, *others: str) -> Path:
    """``path``, which must end in one of the suffixes. If it has none, it gets the usual one."""
    target = as_path(f"{usual} file", path, named=True)
    if target.suffix in (usual, *others):
        return target
    if target.suffix[1:2].isalpha():
        raise AxifemError(f"Cannot write {target}: its name must end in {' or '.join((usual, *others))}.")
    return target.with_name(target.name + usual)


def digest_of(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
