"""From a problem and an answer to a verdict on each claim."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Literal

from exactopt.formats.answers.files import read_problem_and_answer
from exactopt.formats.problem_files import ProblemSource
from exactopt.model.budget import Budget
from exactopt.model.claims import AnyClaim, Claim, IterationsClaim, ProblemClaim, TableauClaim, Unreadable
from exactopt.model.display import Displayable
from exactopt.model.errors import InputError, UndecidedError
from exactopt.model.expressions import number
from exactopt.model.messages import Message
from exactopt.model.problem import Problem
from exactopt.verification.findings import Finding, Ground, Mistake, Ruling, undecided
from exactopt.verification.linear.facts import LinearFacts
from exactopt.verification.linear.judges import linear_judge
from exactopt.verification.linear.rewritings import judge_rewriting
from exactopt.verification.mistakes import mistake_in_claim, require_unambiguous
from exactopt.verification.tableaux.judge import Review, TableauJudge
from exactopt.verification.tableaux.mistakes import mistake_in_tableau

if TYPE_CHECKING:
    from exactopt.verification.nonlinear.facts import NonlinearFacts

SECONDS_A_CLAIM = 30
_ABOUT_THE_POLYHEDRON = ("vertex", "vertices", "extreme directions")


@dataclass(frozen=True, slots=True)
class Judgement:
    """The verdict on one claim. A line that is not `understood` is undecided, and `reason` says what is wrong with
    it.
    """

    line: int
    text: str
    verdict: Ruling
    reason: str
    rests_on: Ground
    understood: bool = True
    mistake: Mistake | None = None
    _claim: AnyClaim | None = field(default=None, repr=False, compare=False)
    _review: Review | None = field(default=None, repr=False, compare=False)

    @property
    def checked(self) -> bool:
        """Did the independent checker validate what the verdict rests on?"""
        return self.rests_on == "certificate"


@dataclass(frozen=True)
class Verification(Displayable):
    """`claims` are in the order of their lines, and `verdict` is the worst of theirs."""

    problem: Problem = field(repr=False)
    claims: tuple[Judgement, ...]

    @property
    def verdict(self) -> Literal["confirmed", "refuted", "undecided"]:
        verdicts = {claim.verdict for claim in self.claims}
        if verdicts & {"refuted", "follows"}:
            return "refuted"
        return "confirmed" if verdicts == {"confirmed"} else "undecided"


def verify(
    problem: ProblemSource, answer: str | PathLike[str] | None = None, *, time_limit: float = SECONDS_A_CLAIM
) -> Verification:
    """Judge each claim of `answer`, which is text or a Path; by default, of the problem's own `answer` part.

    A claim that takes more than `time_limit` seconds is undecided.

    >>> [claim.verdict for claim in verify("max x \\n 3x <= 2 \\n x >= 0", "x = 0.67 \\n z = 1").claims]
    ['confirmed', 'refuted']
    """
    understood, claims = read_problem_and_answer(problem, answer)
    return Verifier(understood, time_limit).verify(claims)


class Verifier:
    """Judges answers to one problem, and keeps what it learns about the problem from one answer to the next."""

    def __init__(self, problem: Problem, seconds_a_claim: float) -> None:
        self.problem = problem
        self.budget = Budget(seconds_a_claim)

    @cached_property
    def linear(self) -> LinearFacts:
        if not self.problem.is_linear:
            raise InputError(Message("this claim is about linear problems, and the problem is not linear"))
        return LinearFacts(self.problem, self.budget)

    @cached_property
    def polyhedron(self) -> LinearFacts | None:
        """Of the constraints alone, if they are linear."""
        constraints = replace(self.problem, objective=number(0))
        return LinearFacts(constraints, self.budget) if constraints.is_linear else None

    @cached_property
    def nonlinear(self) -> "NonlinearFacts":
        from exactopt.verification.nonlinear.facts import NonlinearFacts

        return NonlinearFacts(self.problem, self.budget)

    def verify(self, claims: Sequence[AnyClaim]) -> Verification:
        earlier = _Earlier()
        judgements: list[Judgement] = []
        for claim in claims:
            self.budget.restart()
            try:
                judgements += list(self._judgements(claim, earlier))
            except InputError as error:
                judgements.append(
                    Judgement(claim.line, claim.text, "undecided", error.cause, "nothing", False, _claim=claim)
                )
            except UndecidedError as error:
                judgements.append(_judgement(claim, undecided(error.cause)))
            except (RecursionError, OverflowError):
                judgements.append(
                    _judgement(claim, undecided(Message("an expression or number grew beyond what can be handled")))
                )
        return Verification(self.problem, tuple(sorted(judgements, key=lambda each: each.line)))

    def _judgements(self, claim: AnyClaim, earlier: "_Earlier") -> Iterator[Judgement]:
        match claim:
            case Unreadable():
                raise InputError(claim.cause)
            case TableauClaim():
                earlier.tableaux = earlier.tableaux or TableauJudge(self.problem, self.linear.form, self.budget)
                review = earlier.tableaux.review(claim)
                yield replace(_judgement(claim, review.finding), mistake=mistake_in_tableau(review), _review=review)
            case ProblemClaim():
                yield _judgement(claim, judge_rewriting(claim, self.linear))
            case IterationsClaim():
                from exactopt.verification.iterations.judge import judge_iterations

                for line, finding in zip(claim.lines, judge_iterations(claim, self.nonlinear.context), strict=True):
                    yield replace(_judgement(claim, finding), line=line.line, text=line.text)
            case Claim():
                whole = _with_earlier_coordinates(claim, earlier.coordinates)
                finding = self.judge(whole)
                if finding.verdict == "refuted":
                    require_unambiguous(whole, self.judge)
                if whole.kind == "optimum" and finding.verdict == "confirmed":
                    earlier.coordinates = whole
                mistake = self._mistake(claim, earlier) if finding.verdict == "refuted" and not claim.negated else None
                yield replace(_judgement(claim, finding), mistake=mistake)

    def _mistake(self, claim: Claim, earlier: "_Earlier") -> Mistake | None:
        with suppress(InputError, UndecidedError):
            return mistake_in_claim(
                claim, self.problem, self.judge, earlier.tableaux.previous if earlier.tableaux else None
            )
        return None

    def judge(self, claim: Claim) -> Finding:
        finding = self._finding(claim)
        return finding.negated() if claim.negated else finding

    def _finding(self, claim: Claim) -> Finding:
        judge = linear_judge(claim)
        if judge and (self.problem.is_linear or claim.basis is not None):
            return judge(claim, self.linear)
        if judge and claim.kind in _ABOUT_THE_POLYHEDRON and self.polyhedron:
            return judge(claim, self.polyhedron)
        from exactopt.verification.nonlinear.judges import judge_by_calculus

        return judge_by_calculus(claim, self.nonlinear)


@dataclass
class _Earlier:
    """What the claims so far in one answer mean for those after them."""

    tableaux: TableauJudge | None = None
    coordinates: Claim | None = None


def _judgement(claim: AnyClaim, finding: Finding) -> Judgement:
    return Judgement(claim.line, claim.text, finding.verdict, finding.reason, finding.rests_on, _claim=claim)


def _with_earlier_coordinates(claim: Claim, earlier: Claim | None) -> Claim:
    """`x1 = 3` and `x2 = 2` on lines of their own speak of one point, not of two different optima."""
    if (
        claim.kind != "optimum"
        or not (earlier and earlier.subjects and claim.subjects)
        or set(earlier.subjects) & set(claim.subjects)
    ):
        return claim
    return replace(claim, subjects=earlier.subjects + claim.subjects, values=(earlier.vector + claim.vector,))
