"""What the analyses of a sum have in common."""

from axifem.algebra._operators import Operators
from axifem.algebra._solvers import suits_each_rank
from axifem.analysis._checks import Analysis, checked
from axifem.physics._model import Model, as_written
from axifem.physics.around._expansion import refuse_coupling
from axifem.physics.heat._heated import Heated


def checked_sum(model: Model, analysis: Analysis) -> Heated:
    heated = checked(as_written(model), analysis)
    refuse_coupling(heated.problem)
    return heated


def takes_the_quick_way(operators: Operators) -> bool:
    """Whether ``Lobed`` can solve them. Rigid motions, joints and rubber need the general way."""
    problem = operators.problem
    plain = operators.blocks[0].links is None and not any(part.stiff for part in problem.parts)
    return problem.wavenumber > 1 and plain and suits_each_rank(problem.space)


def few(times: list[float]) -> list[float]:
    """Enough of a run's times to show what its loads are like."""
    return times[:: -(-len(times) // 32)]
