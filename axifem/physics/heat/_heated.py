"""A model's temperature, and the modulus and the expansion that its materials have there."""

from dataclasses import replace

import numpy as np

from axifem.physics._amplitude import Amplitude
from axifem.physics._cellwise import Cellwise, Graded
from axifem.physics._loads import Action
from axifem.physics._parts import Part
from axifem.physics._problem import Problem
from axifem.physics._value import Value
from axifem.physics.heat._entry import Ranges, looked_up, span
from axifem.physics.heat._history import History
from axifem.physics.heat._rises import OfFields, sampled
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere


def heatings(problem: Problem) -> list[Action]:
    """The model's own calls of ``temperature``."""
    return [each for i in problem.heating for each in problem.loads[i].sources or [problem.loads[i]]]


def histories(problem: Problem) -> list[History]:
    return [rise.history for each in heatings(problem) if isinstance(rise := each.values["rise"], OfFields)]


def temperature_of(problem: Problem, *, absolute: bool = True) -> Cellwise:
    """The sum of all rises, with their amplitudes. With ``absolute``, the reference is added."""
    space, actions = problem.space, heatings(problem)
    rises, base = [each.values["rise"] for each in actions], _references(problem)[:, None] * absolute

    def work(t: float) -> np.ndarray:
        terms = (a.amplitude(t) * sampled(a.values["rise"], space, nodes, space.mesh.cells(), t) for a in actions)
        return sum(terms, base + np.zeros(len(nodes)))

    degree = max([space.degree, *(rise.degree for rise in rises if isinstance(rise, Cellwise))])
    in_time = any(each.in_time or each.amplitude.given for each in actions)
    result = Cellwise(space, "The temperature", degree, work, in_time=in_time).made_of(rises)
    nodes = result.basis.points
    return result


def _references(problem: Problem) -> np.ndarray:
    """That of the first call that gives one for the cell, or else for any cell."""
    given = [each for each in heatings(problem) if each.reference is not None]
    references = np.full(problem.space.mesh.cell_count, given[0].reference if given else 0.0)
    for each in reversed(given):
        references[slice(None) if each.cells is None else each.cells] = each.reference
    return references


class Heated:
    """Reads a problem's tables of temperature. ``varies`` tells whether its stiffness then changes in time."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._ranges, self.varies = problem, Ranges(), False
        if any(part.tables for part in problem.parts):
            _check_reference(problem)
            self._temperature = temperature_of(problem)
            self.varies = self._temperature.in_time and any("E" in part.tables for part in problem.parts)
        if any("expansion" in part.tables for part in problem.parts) and problem.heating:
            others = [load for load in problem.loads if load.kind != "temperature"]
            self.problem = replace(problem, loads=[*others, self._thermal_strain(problem)])

    def at(self, time: float) -> Problem:
        """The problem with the moduli of that time."""
        if not any(part.tables for part in self.problem.parts):
            return self.problem
        parts = [replace(part, scale=self._modulus(part, time), tables={}) for part in self.problem.parts]
        return replace(self.problem, parts=parts)

    def _modulus(self, part: Part, time: float) -> Value:
        if "E" not in part.tables:
            return part.scale
        temperature, name = self._temperature, part.scale.name
        self._ranges.check(name, part.tables["E"], temperature.values(time)[part.cells])
        moduli = looked_up(part.tables["E"], temperature.values(time))
        low, high = span(moduli[part.cells])
        if high - low <= 1e-13 * high:
            return Value(temperature.mesh, name, high)
        return Graded(temperature, name, moduli)

    def _thermal_strain(self, problem: Problem) -> Action:
        """One load for all the calls, since the strain of a sum of rises is no longer the sum of their strains."""
        temperature, references, ranges = self._temperature, _references(problem)[:, None], self._ranges

        def work(t: float) -> np.ndarray:
            values = temperature.values(t)
            strain = values - references
            for part in problem.parts:
                if table := part.tables.get("expansion"):
                    own = values[part.cells]
                    ranges.check(f"The expansion of {part.name}", table, own[strain[part.cells] != 0])
                    strain[part.cells] *= looked_up(table, own)
            return strain

        sources = heatings(problem)
        rise = Cellwise(problem.space, "The temperature", temperature.degree, work, in_time=temperature.in_time)
        rise.made_of([temperature]).is_zero = all(each.is_zero for each in sources)
        steady = Amplitude(problem.space.mesh, "temperature", None)
        return Action("temperature", "temperature", {"rise": rise}, steady, sources=tuple(sources))


def _check_reference(problem: Problem) -> None:
    """A table needs true temperatures, and not only rises."""
    actions, references = heatings(problem), _references(problem)
    for part in problem.parts:
        for key in part.tables:
            if (actions or key == "E") and all(each.reference is None for each in actions):
                cure = "Give temperature its reference=, at which the body has no stress."
                raise AxifemError(
                    f"The {key} of {part.name} is a table, so it needs the body's true temperature. "
                    + (cure if actions else "Add model.temperature(20, reference=20), or give E as a number.")
                )
    for each in actions:
        own = references[slice(None) if each.cells is None else each.cells]
        if each.reference is not None and anywhere((own != each.reference).any()):
            raise AxifemError(
                f"{each.name} has reference={each.reference:g}, and another call gives the same cells another. With "
                "a table of E or expansion they must agree. Leave it out of the later call, and give that as a rise."
            )
