"""Random linear problems, and the exact conditions that prove each kind of outcome."""

import random
from fractions import Fraction

from exactopt.linear.outcomes import Infeasible, Optimal
from exactopt.model.expressions import Linear
from exactopt.model.problem import Problem, Row, Variable


def random_problem(seed, size=7, magnitudes=(1,)):
    """Most bounds pass through or near one point, so ties and degenerate vertices are common."""
    rng = random.Random(seed)
    point = {f"x{j}": Fraction(rng.randint(-2, 2)) for j in range(rng.randint(0, size))}
    density, noise = rng.choice([0.3, 0.6, 1]), rng.choice([0, 0, 2])

    def terms():
        return {
            name: Fraction(rng.choice([-3, -1, -1, 1, 1, 2]), rng.choice([1, 1, 3])) * rng.choice(magnitudes)
            for name in point
            if rng.random() < density
        }

    def bounds(centre):
        low, high = centre - rng.choice([0, 0, 1, 3]), centre + rng.choice([0, 0, 2])
        return rng.choice([(low, None), (low, None), (None, high), (low, high), (low, high), (None, None)])

    bodies = [Linear(terms()) for _ in range(rng.randint(0, size))]
    bodies += bodies[: rng.randint(0, 2)]
    rows = [Row(f"r{i}", body, *bounds(body.at(point) + rng.randint(-noise, noise))) for i, body in enumerate(bodies)]
    variables = [Variable(name, *bounds(value)) for name, value in point.items()]
    objective = Linear(terms(), Fraction(rng.randint(-2, 2)))
    return Problem(rng.choice(["min", "max"]), objective, tuple(variables), tuple(rows))


def assert_proved(problem, outcome):
    bounded = [*problem.variables, *problem.rows]
    if isinstance(outcome, Infeasible):
        multipliers = [*(-total for total in combined(problem, outcome.farkas)), *outcome.farkas]
        assert least_value(bounded, multipliers) > 0
        return
    point = dict(zip(problem.names, outcome.x, strict=True))
    for item, value in zip(bounded, activities(problem, point), strict=True):
        assert item.lower is None or value >= item.lower
        assert item.upper is None or value <= item.upper
    if isinstance(outcome, Optimal):
        for name, total, reduced in zip(point, combined(problem, outcome.duals), outcome.reduced_costs, strict=True):
            assert reduced == problem.objective.terms.get(name, 0) - total
        bound = least_value(bounded, [problem.sign * rate for rate in [*outcome.reduced_costs, *outcome.duals]])
        assert outcome.objective == problem.objective.at(point) == problem.sign * bound + problem.objective.constant
        return
    ray = dict(zip(problem.names, outcome.ray, strict=True))
    assert problem.sign * problem.objective.along(ray) < 0
    for item, change in zip(bounded, activities(problem, ray), strict=True):
        assert item.lower is None or change >= 0
        assert item.upper is None or change <= 0


def activities(problem, point):
    return [*point.values(), *(row.body.at(point) for row in problem.rows)]


def combined(problem, multipliers):
    pairs = list(zip(multipliers, problem.rows, strict=True))
    return [sum(factor * row.body.terms.get(name, 0) for factor, row in pairs) for name in problem.names]


def least_value(bounded, multipliers):
    pairs = zip(multipliers, bounded, strict=True)
    sides = [(factor, item.lower if factor > 0 else item.upper) for factor, item in pairs if factor]
    assert all(bound is not None for _, bound in sides)
    return sum(factor * bound for factor, bound in sides)
