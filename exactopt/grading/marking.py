"""Marking one student's submission."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from exactopt.formats.answers.reader import read_answer
from exactopt.formats.answers.values import Notation
from exactopt.formats.typography import Line
from exactopt.grading.assignment import Question
from exactopt.grading.intake.contents import Text, text_of
from exactopt.grading.intake.submissions import Upload
from exactopt.grading.rubric import Marker
from exactopt.grading.sections import sections
from exactopt.grading.work import assess, pivots_needed
from exactopt.model.claims import AnyClaim, Claim, IterationsClaim, TableauClaim
from exactopt.model.errors import InputError
from exactopt.model.messages import Message
from exactopt.model.numbers import ZERO
from exactopt.model.problem import Problem
from exactopt.verification.tableaux.readout import is_read_off
from exactopt.verification.verifier import Judgement, Verifier

_DECIMAL = re.compile(r"[0-9][.,][0-9]")


@dataclass(frozen=True, slots=True)
class PartMark:
    part: str
    score: Fraction
    points: Fraction
    note: str


@dataclass(frozen=True, slots=True)
class QuestionMark:
    question: Question
    parts: tuple[PartMark, ...]
    judgements: tuple[Judgement, ...] = ()


@dataclass(frozen=True, slots=True)
class Marks:
    """`flags` are what the teacher should look at: nothing in them has been held against the student for good."""

    questions: tuple[QuestionMark, ...]
    flags: tuple[str, ...]

    @property
    def score(self) -> Fraction:
        return sum((part.score for each in self.questions for part in each.parts), ZERO)


def mark(questions: Sequence[Question], uploads: Iterable[Upload], seconds_a_claim: float) -> Marks:
    """Each question's `problem` is already this student's own variant."""
    texts: list[Text] = []
    flags: list[str] = []
    for upload in uploads:
        try:
            texts.append(text_of(upload))
        except InputError as error:
            flags.append(Message("{file}: {cause}", file=upload.name, cause=error.cause))
    readings = dict.fromkeys(tuple((text.label, text.readings[way]) for text in texts) for way in (0, -1))
    # A spreadsheet turns every fraction into a date in the same way, so one of the two readings is the student's.
    best = max((_marked(questions, reading, seconds_a_claim) for reading in readings), key=lambda marks: marks.score)
    if len(readings) > 1:
        flags.append(Message("cells that the spreadsheet had turned into dates were read as fractions"))
    if not flags and not best.flags and not any(each.judgements for each in best.questions):
        flags.append(Message("the submission is empty"))
    return replace(best, flags=(*flags, *best.flags))


def unmarked(questions: Sequence[Question], flag: str) -> Marks:
    return Marks(tuple(_blank(question) for question in questions), (flag,))


def _blank(question: Question) -> QuestionMark:
    note = Message("left for the teacher to judge")
    return QuestionMark(question, tuple(PartMark(part, ZERO, points, note) for part, points in question.points.items()))


def _marked(questions: Sequence[Question], texts: Iterable[tuple[str, str]], seconds: float) -> Marks:
    lines = sections(texts, [question.name for question in questions])
    flags = [
        Message("line {line} is under no heading such as 'problem 1'", line=line.number)
        for line in lines.get(None, [])[:1]
    ]
    marks = []
    for question in questions:
        if question.problem is None:
            flags.append(Message("there is no variant of problem {name} for this student", name=question.name))
            marks.append(_blank(question))
        else:
            marks.append(_question_mark(question, question.problem, lines.get(question.name, []), seconds))
            open_ones = [each for each in marks[-1].judgements if each.verdict == "undecided"]
            flags += [Message("line {line}: {cause}", line=each.line, cause=each.reason) for each in open_ones[:5]]
    return Marks(tuple(marks), tuple(flags))


def _question_mark(question: Question, problem: Problem, lines: list[Line], seconds: float) -> QuestionMark:
    # What a nonlinear search has found depends on the claims it was asked about, which must not reach another student.
    verifier, needed = (
        _prepared(problem, problem.objective_name, seconds) if problem.is_linear else (Verifier(problem, seconds), 0)
    )
    claims = list(_without_repeats(read_answer(lines, problem, fixed=question.precision)))
    judgements = tuple(_without_interim_results(verifier.verify(claims).claims, problem))
    judgements = _with_coarse_decimals_named(judgements, lines, verifier, question.precision)
    marker = Marker(question, verifier, judgements, assess(judgements, question, problem, needed))
    credits = {part: marker.credit(part) for part in question.points}
    parts = (
        PartMark(part, points * credits[part].share, points, credits[part].note)
        for part, points in question.points.items()
    )
    return QuestionMark(question, tuple(parts), judgements)


@lru_cache(maxsize=16)
def _prepared(problem: Problem, objective_name: str, seconds: float) -> tuple[Verifier, int]:
    """The name is part of the key, since problems that differ only in it compare equal."""
    return Verifier(problem, seconds), pivots_needed(problem) if len(problem.rows) * len(
        problem.names
    ) <= 1000 else len(problem.rows)


def _without_repeats(claims: Iterable[AnyClaim]) -> Iterator[AnyClaim]:
    seen = set()
    tableaux = 0
    for claim in claims:
        key: object = claim.line
        if isinstance(claim, TableauClaim):
            key = (
                claim.work,
                claim.columns,
                tuple((line.label, *(entry.text for entry in line.entries)) for line in claim.lines),
            )
        elif isinstance(claim, Claim):
            key = replace(claim, line=0), tableaux
        elif isinstance(claim, IterationsClaim):
            key = claim.text, tuple(line.text for line in claim.lines)
        if key not in seen:
            seen.add(key)
            tableaux += isinstance(claim, TableauClaim)
            yield claim


def _without_interim_results(judgements: Sequence[Judgement], problem: Problem) -> Iterator[Judgement]:
    """The point and value of each tableau, noted under it, are not answers unless it is the last."""
    final = max((each.line for each in judgements if each._review), default=0)
    latest = None
    for each in judgements:
        latest, claim = each._review or latest, each._claim
        is_result = isinstance(claim, Claim) and claim.kind in ("optimum", "value")
        if not (
            isinstance(claim, Claim)
            and is_result
            and latest
            and each.line < final
            and is_read_off(claim, latest, problem)
        ):
            yield each


def _with_coarse_decimals_named(
    judgements: tuple[Judgement, ...], lines: list[Line], verifier: Verifier, precision: Notation
) -> tuple[Judgement, ...]:
    """A claim that is refuted only for its few digits says so."""
    if all(each.verdict != "refuted" for each in judgements) or not any(_DECIMAL.search(line.text) for line in lines):
        return judgements
    loose = verifier.verify(read_answer(lines, verifier.problem, fixed=replace(precision, coarsest=None))).claims
    right = {each.line for each in loose} - {each.line for each in loose if each.verdict != "confirmed"}
    note = Message("the decimals are coarser than the assignment allows")
    return tuple(
        replace(each, reason=note, mistake="coarse_decimals")
        if each.verdict == "refuted" and each.line in right
        else each
        for each in judgements
    )
