"""The modes of each wavenumber in a list, from one assembly."""

import itertools
from collections.abc import Iterable, Iterator

from axifem.algebra._lobed_modes import LobedModes, suits_lanczos
from axifem.algebra._operators import Operators
from axifem.algebra._wavenumbers import Wavenumbers
from axifem.analysis._checks import check
from axifem.analysis._modal import as_modes, modes_of
from axifem.analysis._progress import Progress
from axifem.analysis.around._choice import OneVoice
from axifem.analysis.around._terms import takes_the_quick_way
from axifem.physics._model import Model, as_one, as_written
from axifem.physics.around._expansion import refuse_coupling
from axifem.physics.around._given import Wanted
from axifem.physics.preload._twins import with_wavenumber
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm
from axifem.state._mode import Mode
from axifem.state._state import State

type Runs = Iterator[tuple[Operators, list[Mode]]]


def modal_of_each(model: Model, wanted: Wanted, count: int, target: float, preload: State | None) -> list[Mode]:
    if wanted == "all":
        raise AxifemError(
            'Every wavenumber has modes, so modal cannot take wavenumber="all". Name some, as in wavenumber=range(10).'
        )
    modes, progress = list[Mode](), Progress(len(wanted), "Wavenumber")
    with OneVoice()():
        runs = _each(model, wanted, count, target) if preload is None else _about(model, wanted, count, target, preload)
        for done, (operators, own) in enumerate(runs, start=1):
            modes += own
            operators.release()
            progress.reached(done)
    return sorted(modes, key=lambda mode: mode.frequency or 0.0)


def _about(model: Model, wanted: Iterable[int], count: int, target: float, preload: State) -> Runs:
    from axifem.analysis.preload._vibration import Vibration

    for n in wanted:
        about = Vibration(as_one(model, n), "modal", preload)
        yield about.operators, modes_of(about.operators, count, target, about)


def _each(model: Model, wanted: Iterable[int], count: int, target: float) -> Runs:
    refuse_coupling(body := check(as_written(model), "modal"))
    shared, lobed = Wavenumbers(body), None
    every = (shared.operators(with_wavenumber(body, n)) for n in wanted)

    def is_quick(operators: Operators) -> bool:
        return not target and takes_the_quick_way(operators) and suits_lanczos(operators.blocks[0], count)

    for quick, run in itertools.groupby(every, is_quick):
        if not quick:
            yield from ((operators, modes_of(operators, count, target)) for operators in run)
            continue
        for batch in itertools.batched(run, comm.size):
            lobed = lobed or LobedModes(shared, batch[0].blocks[0], count)
            for operators, pairs in zip(batch, lobed.modes([each.problem.wavenumber for each in batch]), strict=True):
                found = [(omega, operators.blocks[0], shape) for omega, shape in pairs]
                yield operators, as_modes(operators, found) if found else modes_of(operators, count, target)
