"""How far the primal simplex may go along an edge."""

from typing import NamedTuple

from exactopt.linear.sparse.vectors import HUGE, TINY, ZERO, Rational, Vector, approximate
from exactopt.linear.sparse.vertex import Edge, Vertex

_MARGIN = 1 + 1e-9  # far above the rounding error of a quotient of two floats


class Stop(NamedTuple):
    """After a step of `length`, each of `blockers` is at a bound and may leave."""

    length: Rational
    blockers: list[int]


def first_bound(vertex: Vertex, edge: Edge, rising: bool, sizes: list[float]) -> Stop | None:
    """The longest step that breaks no new bound. `sizes` are the column's absolute values, rounded."""
    values, violations = vertex.values, vertex.violations
    lower, upper = vertex.program.lower, vertex.program.upper
    limits, stuck = [], []
    for (index, entry), size in zip(edge.column.items(), sizes, strict=True):
        falls = (entry > ZERO) == rising
        bound = lower[index] if falls else upper[index]
        if bound is None or (index in violations and (violations[index] < 0) == falls):
            continue
        if values[index] == bound:
            stuck.append(index)
        elif not stuck:
            limits.append((index, bound, size))
    if stuck:
        return Stop(ZERO, stuck)
    gaps = [(index, values[index] - bound if bound else values[index], size) for index, bound, size in limits]
    lengths = {index: abs(gap / edge.column[index]) for index, gap, _ in _shortlist(gaps)}
    low, high = lower[edge.entering], upper[edge.entering]
    if low is not None and high is not None:
        lengths[edge.entering] = high - low
    if not lengths:
        return None
    least = min(lengths.values())
    return Stop(least, [index for index, length in lengths.items() if length == least])


def least_infeasible(vertex: Vertex, edge: Edge, slope: Rational, costs: Vector, limit: Stop | None) -> Stop | None:
    """Phase 1's long step: go past variables that become feasible for as long as the total violation falls."""
    if limit and not limit.length:
        return limit
    program, rising = vertex.program, slope < 0
    crossings = []
    for index, side in vertex.violations.items():
        if (entry := edge.column.get(index)) and ((entry > ZERO) == rising) == (side > 0):
            bound = program.upper[index] if side > 0 else program.lower[index]
            length = abs((vertex.values[index] - bound) / entry)
            if limit is None or length <= limit.length:
                crossings.append((length, index))
    descent = abs(slope)
    for length, index in sorted(crossings):
        descent -= abs(costs[index] * edge.column[index])
        if descent <= 0:
            return Stop(length, [index])
    return limit


def _shortlist(gaps: list[tuple[int, Rational, float]]) -> list[tuple[int, Rational, float]]:
    """Drop ratios that are certainly not the least, to save their exact divisions."""
    estimates = []
    for _, gap, size in gaps:
        distance = abs(approximate(gap))
        if not (TINY < distance < HUGE and TINY < size < HUGE):
            return gaps
        estimates.append(distance / size)
    cutoff = min(estimates, default=0) * _MARGIN
    return [gap for gap, estimate in zip(gaps, estimates, strict=True) if estimate <= cutoff]
