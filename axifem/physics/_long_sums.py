"""Python's ``sum`` nests each term in the next, and UFL walks a formula by recursion. So a long series is regrouped."""

import functools

from ufl import classes as c
from ufl.corealg.traversal import unique_post_traversal

_DEEP = 60  # levels, up to which a formula stays as it is


def regrouped(expression: c.Expr) -> c.Expr:
    """With each long sum added up in pairs."""
    depths: dict[c.Expr, int] = {}
    for node in unique_post_traversal(expression):
        depths[node] = 1 + max((depths[each] for each in node.ufl_operands), default=0)

    @functools.cache
    def shallow(node: c.Expr) -> c.Expr:
        if depths[node] <= _DEEP:
            return node
        if not isinstance(node, c.Sum):
            return type(node)(*map(shallow, node.ufl_operands))
        terms = []
        while isinstance(node, c.Sum):
            term, node = sorted(node.ufl_operands, key=depths.__getitem__)
            terms.append(shallow(term))
        terms.append(shallow(node))
        while len(terms) > 1:
            terms = [sum(terms[i : i + 2]) for i in range(0, len(terms), 2)]
        return terms[0]

    return shallow(expression)
