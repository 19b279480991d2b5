"""Tecplot text, with a zone for each cell, as oomph-lib writes it."""

from pathlib import Path

import numpy as np

from axifem.runtime._files import replacing
from axifem.runtime._ranks import comm, on_root


def write_zones(path: Path, title: str, zones: np.ndarray) -> None:
    """Write each rank's (cells, side, side, columns), whose first columns are r and z, with r running fastest."""
    shares = comm.gather(zones)

    def write() -> None:
        assert shares is not None
        whole = np.concatenate(shares)
        if whole.shape[1] == whole.shape[2]:
            turned = np.abs(whole[:, -1, 0, 0] - whole[:, 0, 0, 0]) > np.abs(whole[:, 0, -1, 0] - whole[:, 0, 0, 0])
            whole[turned] = whole[turned].transpose(0, 2, 1, 3)
        whole = whole.reshape(len(whole), -1, whole.shape[-1])
        centres = whole[..., :2].mean(axis=1)
        order = np.lexsort(np.round(centres / np.abs(centres).max(), 9).T)
        zone = title + "\n" + (" ".join(["%.8g"] * whole.shape[2]) + "\n") * whole.shape[1]
        with replacing(path) as file:
            file.writelines((zone % tuple(whole[cell].ravel().tolist())).encode() for cell in order)

    on_root(write)
