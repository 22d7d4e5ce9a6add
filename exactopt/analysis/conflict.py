"""An irreducible set of conflicting rows and bounds, by the deletion filter."""

from exactopt.model.budget import Budget
from exactopt.model.expressions import number, symbol, variables_of
from exactopt.model.numbers import exact_text
from exactopt.model.problem import Problem, Row, Variable
from exactopt.solving.questions import decided
from exactopt.solving.result import Result


def irreducible_conflict(infeasible: Result, budget: Budget) -> tuple[str, ...]:
    problem = infeasible.problem
    # Only what the Farkas proof uses can be needed.
    kept = [row for row in problem.rows if infeasible.farkas.get(row.name, True)]
    for each in problem.variables:
        if each.lower is not None:
            kept.append(Row(f"{each.name} >= {exact_text(each.lower)}", symbol(each.name), lower=each.lower))
        if each.upper is not None:
            kept.append(Row(f"{each.name} <= {exact_text(each.upper)}", symbol(each.name), upper=each.upper))
    needed: set[str] = set()
    kept = _used(kept, budget) or kept
    while candidate := next((row for row in kept if row.name not in needed), None):
        if smaller := _used([row for row in kept if row is not candidate], budget):
            kept = smaller
        else:
            needed.add(candidate.name)
    return tuple(row.name for row in kept)


def _used(rows: list[Row], budget: Budget) -> list[Row] | None:
    """The rows that a proof of their infeasibility uses, or None if they can hold."""
    names = sorted(set[str]().union(*(variables_of(row.body) for row in rows)))
    result = decided(Problem("min", number(0), tuple(map(Variable, names)), tuple(rows)), budget)
    return [row for row in rows if result.farkas.get(row.name, True)] if result.status == "infeasible" else None
