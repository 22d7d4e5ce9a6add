"""Problems written as in a textbook."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from exactopt.formats.expression_parser import parse_expression
from exactopt.formats.numerals import decimal_mark, plain_numerals
from exactopt.formats.stray_words import possible_units
from exactopt.formats.textbook_layout import read_layout, split_answer
from exactopt.formats.textbook_statements import Statement, in_plain_words, read_statements
from exactopt.formats.textbook_variables import Heading, declared_variables, resolve_variables
from exactopt.formats.tokens import tokenize
from exactopt.formats.typography import Line
from exactopt.model import expressions as tree
from exactopt.model.errors import InputError, located
from exactopt.model.expressions import Expression
from exactopt.model.limits import MAX_ELLIPSIS_CHARACTERS
from exactopt.model.problem import Problem, Row, comparison_row, linear_part

_HEADING = re.compile(r"([^\W\d][\w ]*?)\s*(?:\(([\w\s,;']*)\))?\s*(?::?=|:)")
_CONDITIONAL = re.compile(r"(?i)(?<![^\W\d])if\s*\(")


def read_textbook(text: str) -> Problem:
    """The problem in `text`; an answer after it is left alone."""
    return read_problem_lines(split_answer(text)[0])


def read_problem_lines(written: list[Line]) -> Problem:
    notes: list[str] = []
    layout = read_layout(written, notes)
    first, *constraints = _with_plain_numerals(layout.objective, layout.constraints, notes)
    with located(line=first.number):
        heading = _read_heading(first)
    statements: list[Statement] = []
    for number, text in constraints:
        with located(line=number):
            statements += read_statements(number, text)
    names, statements = resolve_variables(heading, statements, possible_units(text for _, text in constraints), notes)
    known = set(names)
    with located(line=first.number):
        objective = parse_expression(heading.objective, known, notes)
    rows: list[tuple[Statement, Row]] = []
    declarations: list[tuple[int, str, str]] = []
    for statement in statements:
        with located(line=statement.line):
            rows += [(statement, row) for row in _rows(statement, known, declarations, notes)]
    variables = declared_variables(names, declarations)
    problem = Problem(layout.sense, objective, variables, _named(rows), heading.name)
    if problem.is_linear:
        notes += _free_variable_notes(problem, {name for _, name, _ in declarations})
    return replace(problem, notes=tuple(dict.fromkeys(notes)))


def _with_plain_numerals(objective: Line, constraints: list[Line], notes: list[str]) -> list[Line]:
    lines, size = [objective], 0
    for number, text in constraints:
        with located(line=number):
            lines.append(Line(number, in_plain_words(text)))
            if (size := size + len(lines[-1].text) - len(text)) > MAX_ELLIPSIS_CHARACTERS:
                raise InputError("written out, the lists with '...' are longer than the limit")
    lines = [Line(number, _spaced_arguments(text)) for number, text in lines]
    mark = decimal_mark(text for _, text in lines)
    plain = []
    for number, text in lines:
        with located(line=number):
            plain.append(Line(number, plain_numerals(text, mark, notes)))
    return plain


def _spaced_arguments(text: str) -> str:
    """In `if(x<=0,1,2)` the commas separate, unless `;` or a comma and a space already do."""
    start = _CONDITIONAL.search(text)
    if not start or ";" in text or text.count(", ", start.end()) >= 2 * len(_CONDITIONAL.findall(text)):
        return text
    return text[: start.end()] + text[start.end() :].replace(",", ", ")


def _read_heading(line: Line) -> Heading:
    match = _HEADING.match(line.text)
    if not match:
        return Heading(line.number, "z", (), tokenize(line.text), is_named=False)
    arguments = tuple(re.findall(r"[\w']+", match[2] or ""))
    return Heading(line.number, match[1], arguments, tokenize(line.text[match.end() :]))


def _rows(
    statement: Statement, names: Collection[str], declarations: list[tuple[int, str, str]], notes: list[str]
) -> Iterator[Row]:
    """The statement's rows. Its sign restrictions and kinds go to `declarations`."""
    parsed = [None if side is None else parse_expression(side, names, notes) for side in statement.sides]
    for name in statement.names or ("",):
        declarations += [(statement.line, name, kind) for kind in statement.kinds]
        for (left, right), sign in zip(pairwise(parsed), statement.signs, strict=True):
            kind = None if statement.label else _sign_restriction(left, sign, right)
            if kind:
                declarations.append((statement.line, name, kind))
            else:
                yield comparison_row("", left or tree.symbol(name), sign, right or tree.symbol(name))


def _sign_restriction(left: Expression | None, sign: str, right: Expression | None) -> str | None:
    zero = tree.number(Fraction(0))
    if sign == "=" or (left, right) not in ((None, zero), (zero, None)):
        return None
    return "nonnegative" if (sign == ">=") == (left is None) else "nonpositive"


def _named(rows: Sequence[tuple[Statement, Row]]) -> tuple[Row, ...]:
    """Rows take their label, numbered if it covers several, else their position."""
    sizes = Counter((statement.line, statement.label) for statement, _ in rows)
    seen: Counter[str] = Counter()
    taken = {statement.label for statement, _ in rows}
    named: dict[str, Row] = {}
    for position, (statement, row) in enumerate(rows, 1):
        if (name := statement.label) is None:
            name = f"c{position}"
            while name in taken:
                name += "'"
        elif sizes[statement.line, name] > 1:
            seen[name] += 1
            name = f"{name}_{seen[name]}"
        if name in named:
            raise InputError(f"the label '{name}' is used twice", statement.line)
        named[name] = replace(row, name=name)
    return tuple(named.values())


def _free_variable_notes(problem: Problem, declared: Collection[str]) -> list[str]:
    bounded = {
        name
        for row in problem.rows
        if len(terms := linear_part(row.body).terms) == 1
        for name, coefficient in terms.items()
        if (row.lower if coefficient > 0 else row.upper) is not None
    }
    free = [name for name in problem.names if name not in declared and name not in bounded]
    if not free:
        return []
    listed = ", ".join(free[:10]) + (", ..." if len(free) > 10 else "")
    return [f"{listed}: free, since no lower bound is written; add '{free[0]} >= 0' or '{free[0]} free'"]
