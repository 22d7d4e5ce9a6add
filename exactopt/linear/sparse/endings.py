"""The three ways that the method ends, told in the user's own variables, rows and sense."""

from collections.abc import Iterable
from fractions import Fraction

from exactopt.linear.outcomes import Infeasible, Optimal, Unbounded
from exactopt.linear.sparse.vectors import ONE, ZERO, Rational, Vector
from exactopt.linear.sparse.vertex import Edge, Vertex
from exactopt.model import numbers


def optimal(vertex: Vertex, reduced: Vector) -> Optimal:
    program = vertex.program
    first, sign = program.first_logical, program.sign
    value = sum((cost * vertex.values[index] for index, cost in program.costs.items()), ZERO)
    # The reduced cost of a logical variable is the price of its row.
    rates = _fractions(sign * reduced[index] if index in reduced else ZERO for index in range(len(program.columns)))
    objective = numbers.from_lowest_terms(sign * value + program.constant)
    return Optimal(objective, _fractions(vertex.values[:first]), rates[first:], rates[:first])


def infeasible(vertex: Vertex, prices: Vector) -> Infeasible:
    """`prices` belong to a sum of violations that no nonbasic variable can reduce."""
    return Infeasible(_fractions(prices.get(row, ZERO) for row in range(vertex.program.height)))


def unbounded(vertex: Vertex, edge: Edge, rising: bool) -> Unbounded:
    first = vertex.program.first_logical
    falls, sign = {**edge.column, edge.entering: -ONE}, -1 if rising else 1
    ray = _fractions(sign * falls[index] if index in falls else ZERO for index in range(first))
    return Unbounded(_fractions(vertex.values[:first]), ray)


def _fractions(values: Iterable[Rational]) -> list[Fraction]:
    return [numbers.from_lowest_terms(value) if value else numbers.ZERO for value in values]
