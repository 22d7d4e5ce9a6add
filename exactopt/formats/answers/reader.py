"""An answer as a list of claims. A line that cannot be understood becomes an Unreadable, and reading goes on."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import takewhile

from exactopt.formats.answers.forms import folded
from exactopt.formats.answers.iterations import HEADING, looks_like_iterate, read_iterations
from exactopt.formats.answers.lines import LineReader
from exactopt.formats.answers.margins import is_cost_row
from exactopt.formats.answers.tableaux import is_rule, looks_like_row, read_dictionary, read_grid
from exactopt.formats.answers.values import Notation
from exactopt.formats.numerals import decimal_mark
from exactopt.formats.textbook_reader import read_problem_lines
from exactopt.formats.typography import Line, plain_lines
from exactopt.model.claims import AnyClaim, ProblemClaim, TableauClaim, Unreadable, Vector, Work
from exactopt.model.errors import InputError, located
from exactopt.model.messages import Message
from exactopt.model.problem import Problem

_TABLEAU = re.compile(
    r"(?:initial |final |first |last )?(?:(tableau|quadro|tabela)|dictionary|dicionario)"
    r"(?: [0-9]+| final| initial| inicial)?,? ?\(?"
    r"(?:(?:phase|fase) ?(?:(1|i)|2|ii)|(dual)(?: simplex)?|(big[- ]?m|m[- ]grande))?\)?:?"
)
PROBLEM_HEADING = re.compile(r"(standard form|forma padrao):?|(?:dual(?: problem)?|problema dual):?")
_TOLERANCE = re.compile(r"toleranc(?:e|ia) ?[=:] ?(.*)")
_TITLE = re.compile(
    r"(?:homework|assignment|exercise|problem|question|solutions?|lista|tarefa|exercicios?|problema|questao|gabarito|solucao)"
    r"(?: de exercicios)?(?: [0-9.]+[a-z]?)?:?"
)
_END = re.compile(r"end|fim")


def read_answer(written: list[Line], problem: Problem, *, fixed: Notation | None = None) -> list[AnyClaim]:
    """With a `fixed` precision, the answer's own tolerance lines change nothing."""
    return list(_Reader(written, problem, fixed).claims())


class _Reader:
    def __init__(self, written: list[Line], problem: Problem, fixed: Notation | None) -> None:
        self.problem = problem
        self.fixed_tolerance = fixed is not None
        self.indents = {number: len(text) - len(text.lstrip()) for number, text in written}
        self.last_point: Vector | None = None
        self.garbled: list[Unreadable] = []
        self.lines = deque(piece for line in written for piece in self._plain(line) if not is_rule(piece.text))
        # Between brackets a comma may be a separator, so only the other numbers show the decimal mark.
        mark = decimal_mark(re.sub(r"[(\[][^;()\[\]]*[)\]]", "", line.text) for line in self.lines)
        self.notation = replace(fixed or Notation(), mark=mark)

    def claims(self) -> Iterator[AnyClaim]:
        yield from self.garbled
        while len(self.lines) > 1 and _TITLE.fullmatch(_words(self.lines[0])):
            self.lines.popleft()
        while self.lines:
            line = self.lines.popleft()
            try:
                with located(line=line.number):
                    yield from self._read(line)
            except InputError as error:
                cause = error.cause
                if error.line != line.number:
                    cause = Message("line {line}: {cause}", line=error.line, cause=cause)
                yield Unreadable(line=line.number, text=line.text, cause=cause)

    def _plain(self, line: Line) -> list[Line]:
        try:
            return plain_lines([line])
        except InputError as error:
            self.garbled.append(Unreadable(line=line.number, text=line.text.strip(), cause=error.cause))
            return []

    def _read(self, line: Line) -> list[AnyClaim]:
        words = _words(line)
        if heading := _TABLEAU.fullmatch(words):
            return [self._tableau(line, heading)]
        if self._is_column_heading(line) and (heading := _TABLEAU.fullmatch("tableau")):
            self.lines.appendleft(line)
            return [self._tableau(Line(line.number, "tableau"), heading)]
        if heading := PROBLEM_HEADING.fullmatch(words):
            return [self._problem(line, standard=bool(heading[1]))]
        if HEADING.fullmatch(words):
            return [
                read_iterations(
                    line, self._take(lambda each: looks_like_iterate(each, self.problem)), self.problem, self.notation
                )
            ]
        if setting := _TOLERANCE.fullmatch(words):
            self._set_tolerance(setting[1])
            return []
        claims = LineReader(self.problem, self.notation, self.last_point).claims(self._unwrapped(line))
        for claim in claims:
            is_whole_point = claim.kind == "optimum" and claim.subjects in ((), self.problem.names)
            self.last_point = claim.vector if is_whole_point else claim.point or self.last_point
        return list(claims)

    def _unwrapped(self, line: Line) -> Line:
        """Half a value must not be judged alone."""
        parts = [line.text]
        while "=" in line.text and self.lines and _goes_on(parts[-1], self.lines[0].text):
            text = self.lines.popleft().text
            parts.append(text[text[0] in "+-" and parts[-1].endswith(text[0]) :])
        return Line(line.number, " ".join(parts))

    def _is_column_heading(self, line: Line) -> bool:
        """A table pasted without the word `tableau` above it."""
        cells = set(re.split(r"[\s|;*]+", line.text.casefold()))
        names_all = bool(self.problem.names) and cells >= {name.casefold() for name in self.problem.names}
        return (
            names_all
            and not re.search(r"[=:(,]", line.text)
            and bool(self.lines)
            and looks_like_row(self.lines[0].text)
        )

    def _set_tolerance(self, text: str) -> None:
        if self.fixed_tolerance:
            return
        tolerance = self.notation.number(text.replace("%", "/100"))
        if not tolerance.is_rational or not 0 <= tolerance.value < 1:
            raise InputError(Message("a tolerance is a number from 0 to below 1"))
        self.notation = replace(self.notation, tolerance=tolerance.value)

    def _tableau(self, line: Line, heading: re.Match[str]) -> TableauClaim:
        grid, phase_one, dual, big_m = heading.groups()
        work: Work = "phase 1" if phase_one else "dual" if dual else "big-M" if big_m else "phase 2"
        margins: list[str] = []
        if grid:
            header = [self.lines.popleft()] if len(self.lines) > 1 and is_cost_row(self.lines[0].text) else []
            header += [self.lines.popleft()] if self.lines and not _is_heading(self.lines[0]) else []
            rows = self._take(lambda row: looks_like_row(row.text))
            columns, lines, margins = read_grid(header + rows, self.problem.names, self.notation)
        else:
            columns, lines = read_dictionary(self._equations(line), self.problem.names, self.notation)
        return TableauClaim(
            line=line.number,
            text=line.text,
            work=work,
            columns=columns,
            lines=lines,
            dictionary=not grid,
            margins=tuple(margins),
        )

    def _equations(self, heading: Line) -> list[Line]:
        labels: set[str] = set()

        def is_equation(line: Line) -> bool:
            label = line.text.partition("=")[0].strip()
            fresh = bool(re.fullmatch(r"-?[^\W\d]\w*'*\s*=(?:[^=,;]|,[0-9])*", line.text)) and label not in labels
            labels.add(label)
            return fresh and not _is_heading(line)

        return self._indented(heading, is_equation)

    def _problem(self, line: Line, *, standard: bool) -> ProblemClaim:
        body = self._indented(line, lambda each: not _is_heading(each) and not _END.fullmatch(_words(each)))
        if not body:
            raise InputError(Message("the problem is missing under this heading"))
        return ProblemClaim(
            line=line.number,
            text=line.text,
            kind="standard form" if standard else "dual",
            problem=read_problem_lines(body),
        )

    def _indented(self, heading: Line, belongs: Callable[[Line], bool]) -> list[Line]:
        """The lines of a block, which also ends at `end`, or where its indentation does."""
        margin = self.indents[heading.number]
        flat = not self.lines or self.indents[self.lines[0].number] <= margin
        body = self._take(lambda line: (flat or self.indents[line.number] > margin) and belongs(line))
        if self.lines and _END.fullmatch(_words(self.lines[0])):
            self.lines.popleft()
        return body

    def _take(self, belongs: Callable[[Line], bool]) -> list[Line]:
        taken = list(takewhile(lambda line: not _is_heading(line) and belongs(line), self.lines))
        for _ in taken:
            self.lines.popleft()
        return taken


def _goes_on(text: str, following: str) -> bool:
    if re.search(r"[=:]", following) or not re.match(r"[-+(\[0-9]", following):
        return False
    return text.endswith(("=", "+", "-", "/", ",", ";", "(", "[")) or (
        following.startswith(("+", "- ")) and not re.match(r"- [^\W\d]{3}", following)
    )


def _words(line: Line) -> str:
    return folded(" ".join(line.text.split()))


def _is_heading(line: Line) -> bool:
    words = _words(line)
    return any(pattern.fullmatch(words) for pattern in (_TABLEAU, PROBLEM_HEADING, _TOLERANCE, HEADING))
