"""Between a sum of wavenumbers and a checkpoint."""

import itertools

import numpy as np

from axifem.algebra._terms import Terms
from axifem.files import _checkpoint
from axifem.files._storing import as_solution, loaded, store_all
from axifem.physics._problem import Problem
from axifem.physics.around._expansion import Expansion
from axifem.physics.around._given import Wanted
from axifem.results._gather import Gatherer
from axifem.results.around._sum import Sizes, Sum
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike
from axifem.runtime._ranks import anywhere


def store_sum(gatherer: Gatherer, summed: Sum, path: PathLike) -> None:
    terms = _checkpoint.Terms(np.array(list(summed.terms)), summed.fade or 0, np.array(summed.sizes or []))
    store_all(gatherer, list(summed.terms.values()), path, terms)


def restore_sum(path: PathLike, body: Problem, wanted: Wanted) -> Sum:
    stored, motion = loaded(path, body, summed=True)
    if stored.terms is None:
        raise AxifemError(
            f"{path} has only the wavenumber {stored.wavenumber}, and the model sums several. Read it with a model of "
            f"wavenumber={stored.wavenumber}: that state can start a transient of this model."
        )
    keys = [(n, family) for n, family in stored.terms.keys.tolist()]
    if wanted != "all" and (missed := [n for n, _ in keys if n and n not in wanted]):
        raise AxifemError(f'{path} has the wavenumber {missed[0]}, which the model lacks. Use wavenumber="all".')
    expansion = Expansion(body, wanted, [stored.time])
    operators = [each for families in Terms(expansion, body).by_wavenumber(keys) for each in families.values()]
    terms = {
        key: as_solution(stored, list(own), each)
        for key, own, each in zip(keys, itertools.batched(motion, len(motion) // len(keys)), operators, strict=True)
    }
    moving = {key for key, term in terms.items() if anywhere(any(u.any() for u in term.vectors(0).values()))}
    sizes = Sizes(*stored.terms.sizes.tolist()) if len(stored.terms.sizes) else None
    return Sum(expansion, terms, frozenset(expansion.keys | moving), stored.terms.fade or None, sizes)
