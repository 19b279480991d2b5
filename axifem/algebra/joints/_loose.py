"""The rigid motions that are free where joints tie pieces to each other and to the ground."""

import numpy as np

from axifem.algebra.joints._rows import Rows
from axifem.runtime._ranks import total


def free_mixes(grips: np.ndarray, rows: list[Rows], candidates: list[np.ndarray], pieces: np.ndarray) -> np.ndarray:
    """(motions, pieces, candidates): how much of each candidate each piece has in each free motion.

    ``grips`` is what the supports forbid each piece. The motions are in echelon form with the last candidate first, so
    each has one leading 1, and a shift has no tilt in it.
    """
    count, kinds = grips.shape[:2]
    matrix = np.einsum("pq,pij->piqj", np.eye(count), grips).reshape(count * kinds, count * kinds)
    for each in rows:
        entries, strains = each.own.tocoo(), np.zeros((len(each), count, kinds))
        values = entries.data[:, None] * np.transpose(candidates)[entries.col]
        np.add.at(strains, (entries.row, pieces[entries.col]), values)
        whole = total(strains).reshape(len(each), count * kinds)
        matrix += whole.T @ whole
    strengths, vectors = np.linalg.eigh(matrix)
    free = vectors[:, strengths <= 1e-13 * strengths.max(initial=1)].T.copy()
    done = 0
    for column in np.arange(count * kinds).reshape(count, kinds).T[::-1].ravel():
        if done < len(free) and np.abs(free[done:, column]).max() > 1e-6:
            best = done + int(np.abs(free[done:, column]).argmax())
            free[[done, best]] = free[[best, done]]
            lead = free[done] / free[done, column]
            free -= np.outer(free[:, column], lead)
            free[done], done = lead, done + 1
    return np.where(np.abs(free) < 1e-11, 0.0, free).reshape(len(free), count, kinds)
