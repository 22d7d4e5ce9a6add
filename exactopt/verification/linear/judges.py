"""Which judge takes which one-line claim about a linear problem."""

from collections.abc import Callable

from exactopt.model.claims import Claim
from exactopt.verification.findings import Finding
from exactopt.verification.linear import duals, points, rays
from exactopt.verification.linear.bases import judge_at_basis
from exactopt.verification.linear.facts import LinearFacts
from exactopt.verification.linear.ranges import judge_range

Judge = Callable[[Claim, LinearFacts], Finding]

_OF_PROBLEM: dict[str, Judge] = {
    "optimum": points.judge_optimum,
    "value": points.judge_optimal_value,
    **dict.fromkeys(["infeasible", "feasible", "unbounded"], points.judge_outcome),
    **dict.fromkeys(["unique", "multiple optima"], points.judge_uniqueness),
    "unbounded along": rays.judge_unbounded_ray,
    "optimal ray": rays.judge_optimal_ray,
    "vertices": rays.judge_vertices,
    "extreme directions": rays.judge_extreme_directions,
    **dict.fromkeys(["duals", "dual"], duals.judge_duals),
    **dict.fromkeys(["rhs range", "cost range"], judge_range),
}
_AT_POINT: dict[str, Judge] = {
    **dict.fromkeys(["feasible", "infeasible"], points.judge_feasible),
    "value": points.judge_value_at,
    "vertex": points.judge_vertex,
    "optimal": points.judge_optimum,
    "KKT": duals.judge_kkt,
    "multipliers": duals.judge_multipliers,
    **{
        f"{scope} {end}": points.judge_extremum
        for scope in ("global", "local", "strict local")
        for end in ("minimum", "maximum")
    },
}


def linear_judge(claim: Claim) -> Judge | None:
    """None for a claim that needs calculus or irrational numbers."""
    if not all(printed.is_rational for vector in (*claim.values, claim.point or ()) for printed in vector):
        return None
    if claim.basis is not None:
        return judge_at_basis
    return (_OF_PROBLEM if claim.point is None else _AT_POINT).get(claim.kind)
