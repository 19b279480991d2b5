"""Whether a static state should be checked for buckling. It loads no solver, since every static run asks."""

from axifem.results._slenderness import may_buckle, prestress_of
from axifem.state._state import State, solution_of


def needs_buckling_check(state: State) -> bool:
    """Whether it is a static state of a thin wall or a slender rod, in enough compression to matter. Collective."""
    if type(state) is not State or (solution := solution_of(state)).kind != "static" or solution.problem.wavenumber:
        return False
    return may_buckle(prestress_of(solution))
