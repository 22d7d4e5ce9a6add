"""A student's lines as judged claims, read with the goodwill of a teacher."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from exactopt.formats.answers.reader import read_answer
from exactopt.formats.answers.values import Notation
from exactopt.formats.typography import Line
from exactopt.model.claims import AnyClaim, Claim, IterationsClaim, TableauClaim, Work
from exactopt.model.messages import Message
from exactopt.model.problem import Problem
from exactopt.verification.tableaux.mistakes import has_positive_artificial
from exactopt.verification.tableaux.readout import is_read_off
from exactopt.verification.verifier import Judgement, Verifier

_DECIMAL = re.compile(r"[0-9][.,][0-9]")
NO_OPTIMUM = ("infeasible", "unbounded", "unbounded along")


def judged(lines: list[Line], verifier: Verifier, precision: Notation) -> tuple[Judgement, ...]:
    claims = list(_without_repeats(read_answer(lines, verifier.problem, fixed=precision)))
    judgements = tuple(_without_interim_results(_under_best_headings(claims, verifier), verifier.problem))
    return _with_coarse_decimals_named(judgements, lines, verifier, precision)


def _under_best_headings(claims: list[AnyClaim], verifier: Verifier) -> tuple[Judgement, ...]:
    """Work in phase 1 or by the dual simplex need not say so, if that is what it plainly is."""
    as_written = verifier.verify(claims).claims
    tableaux = [claim for claim in claims if isinstance(claim, TableauClaim)]
    first = next((each._review.comparison for each in as_written if each._review), None)
    if not first or any(claim.work != "phase 2" for claim in tableaux):
        return as_written
    if not has_positive_artificial(first) and all(row[-1].plain.value >= 0 for row in first.grid.rows):
        return as_written
    if all(each.verdict == "confirmed" for each in as_written):
        return as_written
    wider = [claim for claim in tableaux if len(claim.columns) > len(tableaux[-1].columns)]
    guesses: list[tuple[Work, list[TableauClaim]]] = [("phase 1", wider or tableaux), ("dual", tableaux)]
    readings = (
        verifier.verify(
            [
                replace(claim, work=work) if isinstance(claim, TableauClaim) and claim in some else claim
                for claim in claims
            ]
        ).claims
        for work, some in guesses
    )
    return min([as_written, *readings], key=lambda judgements: sum(each.verdict != "confirmed" for each in judgements))


def _without_interim_results(judgements: Sequence[Judgement], problem: Problem) -> Iterator[Judgement]:
    """The point and value noted under a tableau are no answer if it is not the last, or is only a relaxation's, or if
    the answer is that there is no optimum.
    """
    final = max((each.line for each in judgements if each._review), default=0)
    denied = any(
        isinstance(claim := each._claim, Claim) and claim.kind in NO_OPTIMUM and not claim.negated
        for each in judgements
    )
    latest = None
    for each in judgements:
        latest, claim = each._review or latest, each._claim
        is_early = each.line < final or ((denied or problem.has_integers) and each.verdict == "refuted")
        is_result = isinstance(claim, Claim) and claim.kind in ("optimum", "value")
        if not (is_early and is_result and isinstance(claim, Claim) and latest and is_read_off(claim, latest, problem)):
            yield each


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


def _with_coarse_decimals_named(
    judgements: tuple[Judgement, ...], lines: list[Line], verifier: Verifier, precision: Notation
) -> tuple[Judgement, ...]:
    """A claim that is refuted only for its few digits says so."""
    if not any(each.verdict == "refuted" and _has_decimals(each) for each in judgements):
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


def _has_decimals(judgement: Judgement) -> bool:
    claim = judgement._claim
    if isinstance(claim, TableauClaim):
        return any(_DECIMAL.search(entry.text) for line in claim.lines for entry in line.entries)
    if isinstance(claim, Claim):
        return any(_DECIMAL.search(each.text) for row in (*claim.values, claim.point or ()) for each in row)
    return bool(_DECIMAL.search(judgement.text))
