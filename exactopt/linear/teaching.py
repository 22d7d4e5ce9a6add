"""The simplex methods that courses teach, with every step kept as data."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from exactopt.linear import starts
from exactopt.linear.bookkeeping import FULL_TABLEAU, NAIVE, REVISED, Bookkeeping
from exactopt.linear.named_moves import NamedPivot, pivot_text
from exactopt.linear.outcomes import Outcome
from exactopt.linear.pivot_rules import RULES
from exactopt.linear.standard_form import StandardForm, standard_form
from exactopt.linear.steps import Step
from exactopt.linear.walk import Walk
from exactopt.model.budget import Budget
from exactopt.model.errors import InputError, UndecidedError
from exactopt.model.messages import Message
from exactopt.model.problem import Problem

__all__ = ["METHODS", "RULES", "STARTS", "SimplexRun", "run_simplex"]

_Start: TypeAlias = Callable[[Walk, StandardForm], Outcome]


class _Method(NamedTuple):
    bookkeeping: Bookkeeping
    default_start: _Start
    starts: Mapping[str, _Start]
    from_basis: Callable[[Walk, StandardForm, Sequence[str]], Outcome]


STARTS: Mapping[str, _Start] = {"two-phase": starts.two_phase, "big-m": starts.big_m}
METHODS = {
    "tableau": _Method(FULL_TABLEAU, starts.two_phase, STARTS, starts.primal_from_basis),
    "naive": _Method(NAIVE, starts.two_phase, STARTS, starts.primal_from_basis),
    "revised": _Method(REVISED, starts.two_phase, STARTS, starts.primal_from_basis),
    "dual": _Method(FULL_TABLEAU, starts.dual_from_slacks, {}, starts.dual_from_basis),
}


@dataclass(frozen=True, slots=True)
class SimplexRun:
    """With no `outcome`, `reason` says why. `cycle` lists the bases of a cycle, each once."""

    outcome: Outcome | None
    reason: str = ""
    steps: tuple[Step, ...] = ()
    cycle: tuple[tuple[str, ...], ...] = ()


def run_simplex(
    problem: Problem,
    *,
    method: str = "tableau",
    rule: str | None = None,
    start: str | Sequence[str] | None = None,
    pivots: Sequence[NamedPivot] = (),
    budget: Budget | None = None,
    record: bool = False,
) -> SimplexRun:
    """Solve the relaxation of a linear problem whose bounds do not cross.

    `start` is a name in STARTS or a basis. `pivots` are (entering, leaving or None) and are made before the rule's.
    """
    _require_known(method, METHODS)
    if rule is not None:
        _require_known(rule, RULES)
    chosen = METHODS[method]
    if isinstance(start, str):
        _require_known(start, STARTS)
        if start not in chosen.starts:
            raise InputError(
                Message(
                    "the {method} method starts from the slacks or a named basis, not {start}",
                    method=method,
                    start=start,
                )
            )
    form = standard_form(problem)
    walk = Walk(chosen.bookkeeping, rule, pivots, budget or Budget(), record)
    try:
        if start is None:
            outcome = chosen.default_start(walk, form)
        elif isinstance(start, str):
            outcome = chosen.starts[start](walk, form)
        else:
            outcome = chosen.from_basis(walk, form, start)
    except UndecidedError as stop:
        walk.note(Message("stopped"))
        return SimplexRun(None, stop.cause, tuple(walk.steps), walk.cycle)
    if walk.named:
        raise InputError(
            Message(
                "the pivot {pivot} is not legal: the method ends before it, at the basis {basis}",
                pivot=pivot_text(*walk.named[0]),
                basis=walk.tableau.basis_names,
            )
        )
    return SimplexRun(outcome, steps=tuple(walk.steps))


def _require_known(name: str, table: Collection[str]) -> None:
    if name not in table:
        raise InputError(Message("{name} is not one of {names}", name=name, names=", ".join(table)))
