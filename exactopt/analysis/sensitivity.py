"""How an optimum answers to changes in the data."""

from dataclasses import dataclass
from fractions import Fraction

from exactopt.linear.bases import Basis, Range
from exactopt.linear.derived import optimal_duals
from exactopt.model.budget import Budget
from exactopt.model.expressions import symbol
from exactopt.model.problem import Row, Variable, linear_part
from exactopt.solving.questions import optimise
from exactopt.solving.result import Result


@dataclass(frozen=True, slots=True)
class Pair:
    """At least one of the two is 0. `slack` is the distance to the nearer bound, and None if there is no bound."""

    name: str
    slack: Fraction | None
    multiplier: Fraction


@dataclass(frozen=True, slots=True)
class ShadowPrice:
    """The objective's slope as the right side falls and as it rises; None where the problem becomes infeasible."""

    dual: Fraction
    falling: Fraction | None
    rising: Fraction | None


@dataclass(frozen=True, slots=True)
class Ranging:
    """The right sides and the costs, one at a time, for which `basis` stays optimal."""

    basis: tuple[str, ...]
    rhs: dict[str, Range]
    costs: dict[str, Range]


@dataclass(frozen=True, slots=True)
class Derivatives:
    """For each basic variable, its derivative by each right side, and by each nonbasic variable."""

    by_rhs: dict[str, dict[str, Fraction]]
    by_nonbasic: dict[str, dict[str, Fraction]]


def complementary_pairs(optimum: Result) -> tuple[Pair, ...]:
    def pair(ranged: Row | Variable, value: Fraction, multiplier: Fraction) -> Pair:
        distances = [abs(value - bound) for bound in (ranged.lower, ranged.upper) if bound is not None]
        return Pair(ranged.name, min(distances, default=None), multiplier)

    rows = (pair(row, linear_part(row.body).at(optimum.x), optimum.duals[row.name]) for row in optimum.problem.rows)
    return (
        *rows,
        *(pair(each, optimum.x[each.name], optimum.reduced_costs[each.name]) for each in optimum.problem.variables),
    )


def shadow_prices(optimum: Result, budget: Budget) -> dict[str, ShadowPrice]:
    """The two slopes are the least and the greatest optimal dual, which differ only at a degenerate optimum."""
    duals, prices = optimal_duals(optimum.problem, optimum.x), {}
    for name, dual in optimum.duals.items():
        ends = [
            optimise(duals, "min", symbol(name), budget).objective,
            optimise(duals, "max", symbol(name), budget).objective,
        ]
        prices[name] = ShadowPrice(dual, *ends[:: optimum.problem.sign])
    return prices


def ranging(basis: Basis) -> Ranging:
    form = basis.form
    rhs = {row.name: basis.rhs_range(i) for i, row in enumerate(form.problem.rows)}
    return Ranging(basis.names, rhs, {form.names[j]: basis.cost_range(j) for j in range(form.own)})


def derivatives(basis: Basis) -> Derivatives:
    form = basis.form
    rows = [row.name for row in form.problem.rows]
    directions = {name: basis.direction(j) for j, name in enumerate(form.names) if j not in basis.columns}
    return Derivatives(
        {name: dict(zip(rows, line, strict=True)) for name, line in zip(basis.names, basis.inverse, strict=True)},
        {form.names[j]: {name: direction[j] for name, direction in directions.items()} for j in basis.columns},
    )
