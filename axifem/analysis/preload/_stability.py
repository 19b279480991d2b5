"""Whether a body has small motions about its preload at all, and whether symmetric matrices give them."""

import math

import numpy as np

from axifem.algebra._free import Motion
from axifem.algebra._substructures import SingularError
from axifem.algebra.preload._neutral import Neutral
from axifem.algebra.preload._operators import PreloadedBlock
from axifem.algebra.preload._stiffening import Stiffening
from axifem.algebra.preload._term import Factor, Factoriser, Term
from axifem.algebra.preload._unsymmetric import loose, unsymmetry
from axifem.physics._space import Space
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import largest

MAX_WAVENUMBER = 5000
_UNSYMMETRIC = 0.03  # of the stiffness; it changes a mode by about its square
_RUNG = 1.3

_MOVES = {"force_z": ("slide along the axis", "z=0"), "force_r": ("slide sideways", "r=0"), "moment": ("tilt", "z=0")}


def stable(block: PreloadedBlock) -> Neutral:
    """Refuse a steady preload that the block cannot bear. The result has its rigid modes."""
    neutral, steady = Neutral(block), block.steady
    if steady is None or not block.unknowns:
        return neutral
    spun = " If it spins above a critical speed, use campbell." * bool(steady.prestress.spin)
    check_rigid(neutral, "the preload", spun)
    try:
        factor = Factoriser()(Term.stiffness(block), neutral)
    except SingularError:
        raise past_buckling(block.problem.wavenumber, spun) from None
    check_conservative(block, steady, factor)
    if factor.negatives:
        raise past_buckling(block.problem.wavenumber, spun)
    return neutral


def past_buckling(n: int, advice: str = "") -> AxifemError:
    return AxifemError(
        f"The preload buckles the body, with wavenumber {n}, so there is no small motion about it. Lower it: buckling "
        f"gives the factor on its loads that the body can bear.{advice}"
    )


def check_rigid(neutral: Neutral, loads: str, advice: str = "") -> None:
    for motion in neutral.tipped[:1]:
        raise _tipped(motion, loads, advice)
    if neutral.twisting:
        warn(
            "The body is free to turn about the axis, and radial loads that keep their direction would turn it round. "
            "That motion is taken as free of force. Hold it with model.fix(where, theta=0), or use pressure."
        )


def check_conservative(block: PreloadedBlock, stiffening: Stiffening, stiffness: Factor, factor: float = 1.0) -> None:
    """A pressure that ends on a free edge has no potential. Refuse it, unless what it lacks is too little to matter."""
    if ends := loose(block, stiffening.follower.ends):
        share, end = unsymmetry(block, ends, stiffness)
        if factor * share > _UNSYMMETRIC:
            raise AxifemError(
                f"{end.name} follows the surface and ends at (r, z) = ({end.point.real:g}, {end.point.imag:g}), which "
                "is free to move. Such a load is not conservative, and may make the body flutter. For a load that "
                "keeps its direction, use traction or force. Otherwise let the pressure go on over the next face, "
                "close the end with end_cap, or hold r or z there."
            )


def ladder(space: Space) -> list[int]:
    """Wavenumbers that grow by a share, up to waves as short as a cell is thin. No wall is thinner than that."""
    corners = space.points[space.cell_nodes[:, :3]] @ [1, 1j]
    first, second = (corners[:, 1:] - corners[:, :1]).T
    heights = np.abs((first.conj() * second).imag) / np.maximum(np.abs(first), np.abs(second))
    last = min(math.pi * largest(corners.real.max(axis=1) / heights), MAX_WAVENUMBER)
    rungs = [0, 1, 2]
    while rungs[-1] < max(last, 8):
        rungs.append(min(max(rungs[-1] + 1, round(_RUNG * rungs[-1])), MAX_WAVENUMBER))
    return rungs


def _tipped(motion: Motion, loads: str, advice: str) -> AxifemError:
    how, cure = _MOVES[motion.resultant]
    return AxifemError(
        f"The body is free to {how}, and {loads} would push it further that way, however small. Hold it with "
        f"model.fix(where, {cure}) or with a bearing.{advice}"
    )
