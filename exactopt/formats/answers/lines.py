"""One-line claims."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile

from exactopt.formats.answers.forms import FORMS, Form, Place, folded, nearest_form
from exactopt.formats.answers.phrasing import plainly
from exactopt.formats.answers.values import Notation, split_list, unbracketed
from exactopt.formats.typography import Line
from exactopt.model.claims import Claim, Vector
from exactopt.model.errors import InputError
from exactopt.model.expressions import variables_of
from exactopt.model.messages import Message
from exactopt.model.problem import Problem

_AT = re.compile(r"(?:at|em|no ponto|na)(?![^\W\d]) ?(bas(?:is|e) ?)?([^:]+): ?")
_MATRIX = re.compile(r"matri[xz] ?([^:]+): ?")
_NOT = re.compile(r"(?:not|nao(?: e)?|non)[ -](?:an? |uma? )?")
_EQUALS = re.compile(r" ?(?:==?|≈) ?")
_NEXT_STATEMENT = re.compile(r"(?:[,;]| and| e) ?(?=[^\W\d][\w']*\*? ?[=≈])")
_EQUATION_NUMBER = re.compile(r"(?<=[0-9)])(?:\s{2,}|\t)\([0-9.]+\)$")
_NEXT_COLUMN = re.compile(r"(?<=[0-9)])(?:\s{2,}|\t)(?=[^\W\d]\w*\*?\s*=)")
_FROM = re.compile(r" ?(?:from|a partir de|de) ?(?=[(\[]|-?[0-9])")
_GAP = re.compile(r"[-+]? ?inf(?:inity|inito)?|-+|none", re.IGNORECASE)
_NOTHING = ("none", "nenhum", "nenhuma", "∅")


@dataclass(frozen=True, slots=True)
class LineReader:
    problem: Problem
    notation: Notation
    last_point: Vector | None = None  # which multipliers are about, if they name none

    def claims(self, line: Line) -> list[Claim]:
        """Usually one claim; `x1 = 3, x2 = 2, z = 5` makes two."""
        text = _NEXT_COLUMN.sub("; ", _EQUATION_NUMBER.sub("", line.text))
        text = " ".join(text.split()).rstrip(",;")
        text = re.sub(r"(?<=[^\d.])\.$|(?<=[0-9]\.[0-9])\.$", "", text)
        claim = Claim(line=line.number, text=text, kind="")
        text = plainly(text, self.problem)
        if re.match(r"multipli(?:ers|cadores) ?=", folded(text)):
            claim = replace(claim, point=self.last_point)
        if at := _AT.match(folded(text)):
            where = text[at.start(2) : at.end(2)]
            if at[1]:
                claim = replace(claim, basis=tuple(filter(None, re.split(r"[,; ]+", unbracketed(where)))))
            else:
                claim = replace(
                    claim, point=self.notation.vector(re.sub(r"^\w\*? ?= ?", "", where), self._point_lengths())
                )
            text = text[at.end() :]
        elif matrix := _MATRIX.match(folded(text)):
            claim, text = replace(claim, values=self.notation.rows(text[slice(*matrix.span(1))])), text[matrix.end() :]
            if any(len(row) != len(claim.values) for row in claim.values) or "defini" not in text.lower():
                raise InputError(
                    Message(
                        "this is not a claim; the nearest form is '{form}'",
                        form="matrix [[2, 1], [1, 2]]: positive definite",
                    )
                )
        if negation := _NOT.match(folded(text)):
            claim, text = replace(claim, negated=True), text[negation.end() :]
        chains = [self._unchained(part) for part in self._statements(text)]
        first = _merged([self._statement(claim, part) for stated, _ in chains for part in stated])
        return [*(self._statement(claim, part) for _, restated in chains for part in restated), *first]

    def _unchained(self, text: str) -> tuple[list[str], list[str]]:
        """`x1 = x2 = 0` speaks of two variables. `z = 5/4 = 1.25` says one thing twice, and both must be right."""
        head, *rest = _EQUALS.split(text)
        if len(rest) < 2:
            return [text], []
        heads = [head, *takewhile(lambda part: part in self.problem.names and head in self.problem.names, rest[:-1])]
        values = rest[len(heads) - 1 :]
        values = values[len(values) > 1 and head not in self.problem.names and self._is_objective(values[0]) :]
        return [f"{each} = {values[0]}" for each in heads], [
            f"{each} = {value}" for each in heads for value in values[1:]
        ]

    def _is_objective(self, text: str) -> bool:
        """As in `z = 3x1 + 5x2 = 36`."""
        with suppress(InputError):
            expression = self.notation.number(text, self.problem.names).expression
            return bool(variables_of(expression)) and expression == self.problem.objective
        return False

    def _point_lengths(self) -> tuple[int, ...]:
        problem = self.problem
        slacks = sum((row.lower is not None) + (row.upper is not None) for row in problem.rows if not row.is_equality)
        return len(problem.names), len(problem.names) + slacks * problem.is_linear

    def _statements(self, text: str) -> Iterator[str]:
        start = 0
        for separator in _NEXT_STATEMENT.finditer(text) if _EQUALS.search(text) else ():
            part = text[start : separator.start()]
            if part and part.count("(") == part.count(")"):
                yield part.strip()
                start = separator.end()
        yield text[start:].strip()

    def _statement(self, claim: Claim, text: str) -> Claim:
        place: Place = "basis" if claim.basis is not None else "point" if claim.point is not None else "problem"
        head, *values = _EQUALS.split(text)
        head = head.removesuffix("^(*)").rstrip("* ").removesuffix("^")
        if values and claim.negated:
            raise InputError(Message("'not' goes only with a claim that has no value"))
        if values and (named := self._named_value(claim, place, head, values[0])):
            return named
        for form in FORMS:
            match = (form.pattern.match if form.shape == "ray" else form.pattern.fullmatch)(folded(head))
            if match and place in form.places and bool(values) == (form.shape not in ("none", "ray")):
                subjects = tuple(head[slice(*match.span(i + 1))] for i, group in enumerate(match.groups()) if group)
                claim = replace(claim, kind=form.kind, subjects=subjects)
                return self._with_values(claim, form, values[0] if values else head[match.end() :])
        raise InputError(Message("this is not a claim; the nearest form is '{form}'", form=nearest_form(head, place)))

    def _named_value(self, claim: Claim, place: Place, head: str, value: str) -> Claim | None:
        """A statement about the problem's own variables or objective, by their names."""
        problem = self.problem
        by_case = {name.casefold(): name for name in problem.names}
        is_tuple = unbracketed(value) != value.strip() and len(split_list(unbracketed(value), ",;")) > 1
        objective = re.fullmatch(
            rf"(?:m[ia][nx] )?(?:{re.escape(problem.objective_name)}|z|f)(?:[_ ]?(?:m[ií]n|m[aá]x|opt))?", head, re.I
        )
        is_slack = problem.is_linear and re.fullmatch(r"[^\W\d]+[0-9]+", head) and not objective
        if (
            place == "problem"
            and (head.casefold() in by_case or is_slack)
            and (not is_tuple or len(problem.names) == 1)
        ):
            name = head if head in problem.names else by_case.get(head.casefold(), head)
            return replace(claim, kind="optimum", subjects=(name,), values=(self.notation.vector(value, [1]),))
        if objective and head not in problem.names:
            return replace(claim, kind="value", values=((self.notation.number(value),),))
        if head in problem.names and not is_tuple:
            raise InputError(Message("{name} is a variable here: write 'objective = ...' for the objective", name=head))
        if place == "problem" and (
            applied := re.fullmatch(rf"(?:{re.escape(problem.objective_name)}|z|f) ?(\(.*\))", head, re.I)
        ):
            point = (
                None if re.fullmatch(r"\(\w+\^?\*\)", applied[1]) else self.notation.vector(applied[1], [len(by_case)])
            )
            return replace(claim, kind="value", point=point, values=((self.notation.number(value),),))
        if place == "problem" and unbracketed(head) != head:
            names = tuple(name.rstrip("*") for name in split_list(unbracketed(head), ",;"))
            subjects = tuple(name if name in problem.names else by_case.get(name.casefold(), name) for name in names)
            return replace(
                claim, kind="optimum", subjects=subjects, values=(self.notation.vector(value, [len(names)]),)
            )
        return None

    def _with_values(self, claim: Claim, form: Form, text: str) -> Claim:
        names, notation = self.problem.names, self.notation
        lengths = {"any": (), "variables": (len(names),), "point": self._point_lengths(), "two": (2,)}[form.length]
        if form.kind in ("duals", "multipliers"):
            lengths = (len(self.problem.rows),)
        elif form.kind in ("values", "column", "ratios", "inverse"):
            lengths = (len(claim.basis or ()),)
        variables = names if form.length == "variables" and claim.point is None else ()
        match form.shape:
            case "number":
                return replace(claim, values=((notation.number(text),),))
            case "vector":
                return replace(claim, values=(notation.vector(text, lengths, variables),))
            case "gapped":
                return _with_gaps(claim, notation, notation.entries(text, lengths))
            case "points":
                return replace(claim, values=() if text.lower() in _NOTHING else notation.rows(text, lengths))
            case "matrix":
                rows = notation.rows(text, lengths, variables)
                if len(rows) not in lengths:
                    raise InputError(
                        Message("{wanted} rows are needed here, not {given}", wanted=lengths[0], given=len(rows))
                    )
                return replace(claim, values=rows)
            case "ray":
                parts = _FROM.split(folded(text))
                if len(parts) != 2:
                    raise InputError(Message("this is not a claim; the nearest form is '{form}'", form=form.example))
                return replace(claim, values=tuple(notation.vector(part, lengths) for part in parts))
        return claim


def _with_gaps(claim: Claim, notation: Notation, entries: list[str]) -> Claim:
    gaps = tuple(index for index, entry in enumerate(entries) if _GAP.fullmatch(entry))
    if claim.kind != "ratios" and any(entries[index].startswith("-") != (index == 0) for index in gaps):
        raise InputError(Message("a range runs from -inf or a number, to a number or inf"))
    vector = tuple(
        replace(notation.number("0"), text=entry) if index in gaps else notation.number(entry)
        for index, entry in enumerate(entries)
    )
    return replace(claim, values=(vector,), gaps=gaps)


def _merged(claims: list[Claim]) -> list[Claim]:
    """The coordinates named on one line make one point."""
    coordinates = [claim for claim in claims if claim.kind == "optimum" and claim.subjects]
    if len(coordinates) < 2:
        return claims
    subjects = tuple(name for claim in coordinates for name in claim.subjects)
    if len(set(subjects)) < len(subjects):
        raise InputError(Message("a variable is given two values"))
    point = replace(coordinates[0], subjects=subjects, values=(tuple(each for c in coordinates for each in c.vector),))
    return [point, *(claim for claim in claims if claim.kind != "optimum" or not claim.subjects)]
