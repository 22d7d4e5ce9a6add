"""Small exact linear programs about gradients: multipliers that balance them, and directions that do not."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from exactopt.linear.dense import solve_dense
from exactopt.linear.outcomes import Optimal
from exactopt.model.budget import Budget
from exactopt.model.expressions import Linear
from exactopt.model.numbers import ONE, ZERO
from exactopt.model.problem import Problem, Row, Variable

Numbers: TypeAlias = Sequence[Fraction]
Bounds: TypeAlias = tuple[Fraction | None, Fraction | None]


def balancing(
    target: Numbers, normals: Sequence[Numbers], ranges: Sequence[Bounds], budget: Budget
) -> list[Fraction] | None:
    """Multipliers within `ranges` that bring target + Σ multiplier·normal as near to 0 as can be."""
    names = [f"m{k}" for k in range(len(normals))]
    misses = [(f"over{i}", f"under{i}") for i in range(len(target))]
    variables = [Variable(name, *span) for name, span in zip(names, ranges, strict=True)]
    variables += [Variable(name, ZERO) for pair in misses for name in pair]
    rows = [
        Row(
            over,
            _linear({over: -ONE, under: ONE} | {n: normal[i] for n, normal in zip(names, normals, strict=True)}),
            -level,
            -level,
        )
        for i, (level, (over, under)) in enumerate(zip(target, misses, strict=True))
    ]
    objective = Linear({name: ONE for pair in misses for name in pair})
    outcome = solve_dense(Problem("min", objective, tuple(variables), tuple(rows)), budget)
    return list(outcome.x[: len(names)]) if isinstance(outcome, Optimal) else None


def steepest(
    size: int,
    falling: Sequence[tuple[Numbers, Fraction]],
    weak: Sequence[Numbers],
    level: Sequence[Numbers],
    budget: Budget,
    reach: int = 1,
) -> list[Fraction] | None:
    """A d with each a·d + b < 0 by the widest margin for (a, b) in `falling`, weak·d ≤ 0 and level·d = 0."""
    names = [f"d{j}" for j in range(size)]

    def row(normal: Numbers, margin: Fraction, lower: Fraction | None, upper: Fraction) -> Row:
        return Row("", _linear(dict(zip(names, normal, strict=True)) | {"margin": margin}), lower, upper)

    rows = [row(normal, max(map(abs, normal), default=ONE) or ONE, None, -offset) for normal, offset in falling]
    rows += [row(normal, ZERO, None, ZERO) for normal in weak] + [row(normal, ZERO, ZERO, ZERO) for normal in level]
    variables = (
        *(Variable(name, Fraction(-reach), Fraction(reach)) for name in names),
        Variable("margin", ZERO, Fraction(size + 1)),
    )
    outcome = solve_dense(Problem("max", Linear({"margin": ONE}), variables, tuple(rows)), budget)
    return list(outcome.x[:size]) if isinstance(outcome, Optimal) and outcome.objective > 0 else None


def _linear(terms: Mapping[str, Fraction]) -> Linear:
    return Linear({name: value for name, value in terms.items() if value})
