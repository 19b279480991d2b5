"""Checks of a picture's arguments. They are cheap, so make them before a long run and not after it."""

import os
from pathlib import Path

from axifem.runtime._errors import AxifemError, number

STILL = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG"}
MOVING = {".gif": "GIF"}


def check_path(path: object, formats: dict[str, str]) -> str:
    """The format that the path's suffix asks for."""
    first = next(iter(formats))
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise AxifemError(f'The path of a picture must be text, such as "picture{first}", not {path!r}.')
    suffix = Path(path).suffix.lower()
    if suffix not in formats:
        kind = "an animation" if formats is MOVING else "a picture"
        raise AxifemError(f"Cannot write {kind} to {os.fspath(path)!r}. End its name with {' or '.join(formats)}.")
    return formats[suffix]


def check_revolve(revolve: object) -> bool:
    """Whether to draw the whole body."""
    if revolve not in (True, False):
        raise AxifemError(f"revolve must be True, for the body with a quarter cut away, or False, not {revolve!r}.")
    return bool(revolve)


def check_scale(scale: object) -> float | None:
    """The magnification, or None where it is to be chosen."""
    if not isinstance(scale, str):
        return number("scale", scale, at_least=0)
    if scale != "auto":
        raise AxifemError(f'scale must be "auto" or a number, such as 1 for the true shape, not {scale!r}.')
    return None
