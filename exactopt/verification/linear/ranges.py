"""Claims about right-hand-side and cost ranges."""

from exactopt.linear.bases import Basis, Range, all_bases
from exactopt.model.claims import Claim
from exactopt.model.messages import Message
from exactopt.verification.findings import Finding, certified, computed, undecided
from exactopt.verification.linear.facts import LinearFacts


def judge_range(claim: Claim, facts: LinearFacts) -> Finding:
    """Right for any one optimal basis, or for all those together that share one shadow price or one value of x_j."""
    if facts.problem.has_integers:
        return undecided(Message("ranging is not defined where variables are integer"))
    if facts.result.status != "optimal":
        return certified(False, facts.outcome())
    form = facts.form
    # Where the optimum is unique, every optimal basis holds its nonzero columns.
    point = form.point(facts.shown(facts.result.x))
    support = [] if facts.second_optimum else [j for j, value in enumerate(point) if value]
    groups: dict[object, list[Range]] = {}
    for _, basis in all_bases(form, facts.budget, support):
        if basis and basis.is_optimal:
            slope = (basis.duals if claim.kind == "rhs range" else basis.solution)[_subject(claim, facts)]
            groups.setdefault(slope, []).append(range_of(claim, basis, facts))
    ranges = list(dict.fromkeys(each for group in groups.values() for each in (*group, _hull(group))))
    if not ranges:
        return undecided(Message("the problem has no optimal basis"))
    if stated := next((true for true in ranges if states_range(claim, true)), None):
        return computed(True, Message("the range is {range}", range=str(stated)))
    if len(ranges) == 1:
        return computed(False, Message("the range is {range}", range=str(ranges[0])))
    return computed(
        False, Message("the optimal bases give the ranges {ranges}", ranges=", ".join(map(str, ranges[:10])))
    )


def range_of(claim: Claim, basis: Basis, facts: LinearFacts) -> Range:
    return (basis.rhs_range if claim.kind == "rhs range" else basis.cost_range)(_subject(claim, facts))


def states_range(claim: Claim, true: Range) -> bool:
    return all(
        index in claim.gaps if end is None else index not in claim.gaps and claim.vector[index].admits(end)
        for index, end in enumerate(true)
    )


def _subject(claim: Claim, facts: LinearFacts) -> int:
    if claim.kind == "cost range":
        return facts.form.columns(claim.subjects)[0]
    name = facts.problem.rows[facts.row_index(claim.subjects[0])].name
    return next(index for index, row in enumerate(facts.form.problem.rows) if row.name == name)


def _hull(ranges: list[Range]) -> Range:
    lows, highs = ([each[end] for each in ranges if each[end] is not None] for end in (0, 1))
    return Range(min(lows) if len(lows) == len(ranges) else None, max(highs) if len(highs) == len(ranges) else None)  # type: ignore[type-var]
