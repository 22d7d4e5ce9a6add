"""Verdicts on a run of iterates: against the true sequence, then as one step from the line before."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice, permutations

from certificates.nonlinear import trees
from exactopt.model.claims import IterateLine, IterationsClaim
from exactopt.model.errors import UndecidedError
from exactopt.model.messages import Message, joined
from exactopt.nonlinear.proofs.bridge import tree_of, value_at
from exactopt.nonlinear.proofs.context import Context
from exactopt.verification.findings import Finding, Ruling, undecided
from exactopt.verification.iterations import constrained_steps, steps
from exactopt.verification.iterations.reckoner import NoStepError, Point, Reckoner
from exactopt.verification.iterations.steps import Move, Turn
from exactopt.verification.nonlinear.spots import all_agree, constant_of

State = tuple[Point, ...]
_STEPS: dict[str, Callable[[Turn], list[Move]]] = {
    "newton": steps.newton,
    "damped-newton": steps.damped_newton,
    "steepest-descent": steps.steepest_descent,
    "gradient": steps.gradient_step,
    "secant": steps.secant,
    "bisection": steps.bisection,
    "fibonacci": steps.fibonacci,
    "golden-section": steps.golden_section,
    "nelder-mead": steps.nelder_mead,
    "inverse-barrier": constrained_steps.inverse_barrier,
    "log-barrier": constrained_steps.log_barrier,
    "rosen": constrained_steps.rosen,
    "zoutendijk": constrained_steps.zoutendijk,
    "dual-ascent": constrained_steps.dual_ascent,
}
_MOST_BRANCHES = 9


@dataclass(frozen=True, slots=True)
class _Options:
    """The moves that one step allows. If there are none, `cause` says why, and `unsure` whether that is proved."""

    moves: list[Move]
    cause: str = ""
    unsure: bool = False


def judge_iterations(claim: IterationsClaim, context: Context) -> Iterator[Finding]:
    """A finding for each of the claim's lines."""
    run = _Run(claim, Reckoner(context))
    start: State = tuple(tuple(map(constant_of, point)) for point in claim.start)
    true = _Options([Move(start)])
    written, verdicts = start, list[Ruling]()
    if claim.lines[0].is_start:
        yield run.finding(claim.lines[0], true, None, [])
    for number, line in enumerate(claim.lines[claim.lines[0].is_start :], 1):
        context.budget.restart()
        before = true
        true = run.options([move.points for move in true.moves], number) if true.moves else true
        finding = run.finding(
            line,
            true,
            run.options([written], number) if number > 1 else None,
            verdicts[-len(start) if claim.method == "secant" else -1 :],
        )
        if claim.method == "secant" and finding.verdict == "refuted" and number > 2 and before.moves:
            # The older of the two points may have been taken unrounded.
            retry = run.finding(
                line, true, run.options([(before.moves[0].points[0], written[1])], number), verdicts[-1:]
            )
            finding = retry if retry.verdict != "refuted" else finding
        points = tuple(tuple(map(constant_of, point)) for point in line.points)
        written = (*written[len(points) :], *points)
        verdicts.append(finding.verdict)
        yield finding


@dataclass(frozen=True, slots=True)
class _Run:
    claim: IterationsClaim
    reckoner: Reckoner

    def options(self, states: list[State], number: int) -> _Options:
        setting = self.claim.setting
        value = (
            trees.substitute(tree_of(setting.expression), {trees.variable("k"): trees.number(number)})
            if setting
            else None
        )
        try:
            turns = (Turn(self.reckoner, state, number, value and self.reckoner.settled(value)) for state in states)
            moves = list(dict.fromkeys(move for turn in turns for move in _STEPS[self.claim.method](turn)))
        except NoStepError as error:
            return _Options([], error.args[0], unsure=len(states) > 1)
        except UndecidedError as error:
            return _Options([], error.cause, unsure=True)
        return _Options(moves[:_MOST_BRANCHES], unsure=len(moves) > _MOST_BRANCHES)

    def finding(self, line: IterateLine, true: _Options, onward: _Options | None, earlier: list[Ruling]) -> Finding:
        right = self._described(true, line)
        if on_track := self._matches(line, true):
            return Finding("confirmed", right, "arithmetic")
        carried = self._matches(line, onward) if onward else False
        if carried and set(earlier) == {"confirmed"}:
            return Finding("confirmed", joined([Message("one correct step from the line before"), right]), "arithmetic")
        if carried and on_track is False and "undecided" not in earlier:
            return Finding("follows", joined([Message("one correct step from a wrong line"), right]), "arithmetic")
        if carried is not False or on_track is None:
            return undecided(true.cause or (onward and onward.cause) or Message("enclosures do not settle it"))
        return Finding("refuted", right, "arithmetic")

    def _matches(self, line: IterateLine, options: _Options) -> bool | None:
        answers = [None] * options.unsure + [
            self._is_move(line, move, order) for move in options.moves for order in self._orders(line, move)
        ]
        return True if True in answers else None if None in answers else False

    def _orders(self, line: IterateLine, move: Move) -> Iterator[State]:
        """A simplex may be listed in any order."""
        return islice(permutations(move.points[-len(line.points) :]), 720)

    def _is_move(self, line: IterateLine, move: Move, points: State) -> bool | None:
        claimed, true = [each for point in line.points for each in point], [each for point in points for each in point]
        if line.length is not None and move.length is None:
            return None
        return all_agree(
            [*claimed, *filter(None, [line.length])],
            self.reckoner.place,
            [*true, *([move.length] if line.length and move.length else [])],
        )

    def _described(self, true: _Options, line: IterateLine) -> Message:
        if not true.moves:
            return Message("there is no such iterate: {cause}", cause=true.cause)
        move, place = true.moves[0], self.reckoner.place
        points = [tuple(value_at(place, each) for each in point) for point in move.points[-len(line.points) :]]
        shown = points if len(points) > 1 else list(points[0]) if self.claim.is_bracketing else points[0]
        iterate = Message("the true iterate is {x}", x=shown)
        return (
            joined([iterate, Message("its step length is {step}", step=value_at(place, move.length))])
            if line.length and move.length
            else iterate
        )
