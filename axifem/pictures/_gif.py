"""Frames to a small looping GIF."""

from collections.abc import Callable, Sequence
from typing import BinaryIO

import numpy as np
from PIL import Image
from scipy.spatial import KDTree

_PERIOD = 4000  # milliseconds for a loop, as far as the limits on a frame allow
_COLOURS, _EXACT = 255, 40  # the 256th is the transparent one


class _Palette:
    """The commonest colours exactly, and a spread of the rest. Pillow's own look-up would merge pale ones."""

    def __init__(self, sample: Image.Image) -> None:
        codes, counts = np.unique(_codes(sample), return_counts=True)
        ranked = np.argsort(-counts, kind="stable")
        rest = np.repeat(codes[ranked[_EXACT:]], np.sqrt(counts[ranked[_EXACT:]]).astype(int))
        spread = Image.fromarray(_channels(rest)[None]).quantize(_COLOURS - _EXACT).getpalette() or []
        self._colours = np.vstack([_channels(codes[ranked[:_EXACT]]), np.array(spread, np.uint8).reshape(-1, 3)])
        self._tree = KDTree(self._colours)
        self._nearest = np.full(1 << 24, _COLOURS, dtype=np.uint8)  # filled in as colours turn up

    def applied(self, image: Image.Image) -> Image.Image:
        """The image, with each pixel in the nearest colour."""
        codes = _codes(image)
        new = np.unique(codes[self._nearest[codes] == _COLOURS])
        self._nearest[new] = self._tree.query(_channels(new))[1]
        indexed = Image.fromarray(self._nearest[codes])
        indexed.putpalette(self._colours.tobytes())
        return indexed


def _codes(image: Image.Image) -> np.ndarray:
    """Each pixel's colour as one number."""
    return np.asarray(image.convert("RGBA")).view("<u4")[..., 0] & 0xFFFFFF


def _channels(codes: np.ndarray) -> np.ndarray:
    return (codes[:, None] >> [0, 8, 16] & 255).astype(np.uint8)


def write_gif[T](file: BinaryIO, items: Sequence[T], paint: Callable[[T], Image.Image], *, cycle: bool) -> None:
    """Paint each item. All frames share one palette, so colours hold still and only changes need storing."""
    samples = {index: paint(items[index]) for index in {len(items) * share // 5 for share in range(5)}}
    strip = Image.fromarray(np.concatenate([np.asarray(samples[index]) for index in sorted(samples)]))
    palette = _Palette(strip)
    frames = (palette.applied(samples[index] if index in samples else paint(item)) for index, item in enumerate(items))
    duration = 60 if cycle else int(np.clip(round(_PERIOD / len(items), -1), 60, 500))
    next(frames).save(file, "GIF", save_all=True, append_images=frames, duration=duration, loop=0)
