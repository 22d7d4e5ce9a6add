"""Tableaux and dictionaries, as grids of printed numbers. What the grid means is left to the judge."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from exactopt.formats.answers.forms import folded
from exactopt.formats.answers.margins import is_cost_row, without_margins
from exactopt.formats.answers.values import Notation
from exactopt.formats.typography import Line
from exactopt.model.claims import Entry, TableauLine
from exactopt.model.errors import InputError, located
from exactopt.model.expressions import Linear, number
from exactopt.model.messages import Message
from exactopt.model.numbers import ZERO
from exactopt.model.printed import Printed

_RULE = re.compile(r"[-=+|:_\s─━┼┬┴├┤┌┐└┘]*")
_RHS = re.compile(r"rhs|r\.h\.s\.?|b|bi|b_i|ld|l\.d\.?|ti|solution|solucao|sol\.?|value|valor|const|=")
_CORNER = re.compile(r"-?[^\W\dM]\w*'?(?:([-+][^a-z]+))?|([^a-z]+)[-+][^\W\dM]\w*'?")
_NUMERIC = re.compile(r"[-+(]*(?:[0-9.][-+0-9.,/()*Me]*|M(?![^\W\d])[-+0-9.,/()*]*)")
_NOT_A_ROW = re.compile(r"[=:]|\([^()]{1,80}[,;] |^(?:[^\W\d]{3,} ){2}.*\(")  # such as a claim about a ray
_TERM = re.compile(r"(.*?)\*?([^\W\d]\w*'*)(/[0-9.,]+)?")
_ZERO = Entry("0", Printed.exact(ZERO))
_ONE = Entry("1", Printed.exact(Fraction(1)))


def is_rule(text: str) -> bool:
    return bool(_RULE.fullmatch(text))


def looks_like_row(text: str) -> bool:
    cells = re.split(r"[\s|;]+", text.strip("| \t"))
    return not _NOT_A_ROW.search(text) and 2 * sum(bool(_NUMERIC.fullmatch(cell)) for cell in cells) >= len(cells)


def read_grid(
    written: Sequence[Line], variables: Collection[str], notation: Notation
) -> tuple[tuple[str, ...], tuple[TableauLine, ...], list[str]]:
    """The column names, the lines with their right-hand side last, and the margins that are left unjudged."""
    costs, written = (["cj"], written[1:]) if written and is_cost_row(written[0].text) else ([], written)
    if len(written) < 2:
        raise InputError(Message("a tableau needs a line of column names, and its rows under it"))
    header, *body = [Line(line.number, re.sub(r"\*\*|`", "", line.text)) for line in written]
    names, kept, margins = without_margins(
        _cells(header.text, glue=""), dict(enumerate(_cells(line.text) for line in body))
    )
    rows = [(body[at], *_labelled(cells)) for at, cells in kept.items()]
    width = max(Counter(len(cells) for _, _, cells in rows).items(), key=lambda pair: pair[::-1])[0]
    with located(line=header.number):
        columns, rhs = _columns(names, width, variables)
    lines = []
    for line, label, cells in rows:
        with located(line=line.number):
            if (
                len(cells) <= len(columns)
                and len(signed := _labelled(_cells(line.text, glue=r" \1"))[1]) == len(columns) + 1
            ):
                cells = signed
            if len(cells) == len(columns) + 2 and _CORNER.fullmatch(cells[-2] + cells[-1]):
                cells[-2:] = [cells[-2] + cells[-1]]
            if len(cells) != len(columns) + 1:
                wanted = len(columns) + 1
                raise InputError(
                    Message("{wanted} entries are needed here, not {given}", wanted=wanted, given=len(cells))
                )
            last = _corner(cells.pop(rhs), notation)
            lines.append(TableauLine(label, (*(_entry(cell, notation) for cell in cells), last)))
    return columns, tuple(lines), costs + margins


def read_dictionary(
    written: Sequence[Line], variables: Sequence[str], notation: Notation
) -> tuple[tuple[str, ...], tuple[TableauLine, ...]]:
    """`x3 = 8 - 2x1` as the row `2x1 + x3 = 8`. The objective's row then holds z_j − c_j and +z."""
    equations: list[tuple[str, dict[str, Entry]]] = []
    for line in written:
        with located(line=line.number):
            label, _, right = "".join(line.text.split()).partition("=")
            equations.append((label, _terms(right, notation)))
    if not equations:
        raise InputError(Message("a dictionary needs its equations under it"))
    columns = tuple(dict.fromkeys([*variables, *(name for _, terms in equations for name in terms if name)]))
    lines = tuple(
        TableauLine(
            label, (*(_ONE if name == label else terms.get(name, _ZERO) for name in columns), terms.get("", _ZERO))
        )
        for label, terms in equations
    )
    return columns, lines


def _cells(text: str, *, glue: str = r"\1") -> list[str]:
    """A sign between spaces joins both its neighbours, as in `M - 1`, unless `glue` says otherwise."""
    if "|" in text or "\t" in text:  # then one space does not part the thousands of a number
        text = re.sub(r"(?:(?<=[|\t])|(?<=\| ))(-?[1-9][0-9]{0,2}) ([0-9]{3})(?= ?(?:[|\t]|$))", r"\1\2", text)
        text = re.sub(r"(?i)\b(?:right(?:[- ]hand)? side|lado direito)\b", "rhs", text)
    text = re.sub(r"(?<=\S) ([-+]) (?=\S)", glue, text) if glue else text
    cells = [cell for cell in re.split(r"[\s|;]+", text) if cell]
    # Books box the pivot, and exactopt's own steps bracket it.
    return [re.sub(r"^\[(.*)\]$|(?<=[0-9])\*$", lambda boxed: boxed[1] or "", cell) for cell in cells]


def _labelled(cells: list[str]) -> tuple[str | None, list[str]]:
    words = next((index for index, cell in enumerate(cells) if _NUMERIC.fullmatch(cell)), 1)
    return " ".join(cells[:words]).rstrip(":") or None, cells[words:]


def _columns(header: list[str], width: int, variables: Collection[str]) -> tuple[tuple[str, ...], int]:
    """The names of the columns, and the position of the right-hand side among a row's `width` numbers."""
    known = {name.casefold() for name in variables}
    marked = [index for index, name in enumerate(header) if _RHS.fullmatch(folded(name))]
    marked = [index for index in marked if header[index].casefold() not in known or header.count(header[index]) > 1]
    if not marked:
        header = [*header, "rhs"]
    rhs = marked[-1] if marked else len(header) - 1
    extra = len(header) - width
    if (
        extra < 0
        or rhs < extra
        or any(re.search(r"[0-9]", name) or name.casefold() in known for name in header[:extra])
    ):
        raise InputError(Message("the heading must name each column of the rows below it, and end in rhs"))
    names = tuple(name for index, name in enumerate(header) if index >= extra and index != rhs)
    for name in names:
        if not re.fullmatch(r"-?[^\W\d][\w'^()+-]*", name) or names.count(name) > 1:
            raise InputError(Message("'{name}' cannot head a column", name=name[:40]))
    return tuple(re.sub(r"\^\(?([-+])\)?$", r"\1", name) for name in names), rhs - extra


def _corner(cell: str, notation: Notation) -> Entry:
    """A right-hand side, which in the objective row may read `z - 3`."""
    corner = _CORNER.fullmatch(cell)
    return replace(_entry(corner[1] or corner[2] or "0", notation), text=cell) if corner else _entry(cell, notation)


@lru_cache(maxsize=4096)
def _entry(cell: str, notation: Notation) -> Entry:
    printed = notation.number(cell, ("M",))
    if not isinstance(printed.expression, Linear):
        raise InputError(Message("'{text}' is not a rational number", text=cell[:40]))
    if not printed.expression.terms:
        return Entry(cell, printed)
    # Each part of `0.67M - 1.33` is rounded on its own.
    parts = {"M" in part: part for part in re.split(r"(?<=[0-9M])(?=[-+])", cell)}
    if "(" not in cell and (multiple := re.fullmatch(r"([-+]?[0-9]*[.,][0-9]+)\*?M", parts[True])):
        m = notation.number(multiple[1])
    else:
        m = Printed.exact(printed.expression.terms["M"])
    plain = notation.number(parts[False]) if "(" not in cell and False in parts else None
    if plain is None or plain.expression != number(printed.expression.constant):
        plain = Printed.exact(printed.expression.constant)
    return Entry(
        cell, plain, m if m.value == printed.expression.terms["M"] else Printed.exact(printed.expression.terms["M"])
    )


def _terms(right: str, notation: Notation) -> dict[str, Entry]:
    """By variable, its coefficient negated; under "", the constant."""
    terms: dict[str, Entry] = {}
    constant = ""
    for term in re.findall(r"[-+]?(?:[^-+(]|\([^()]*\))+", right) or [""]:
        sign, unsigned = ("" if term.startswith("-") else "-"), term.lstrip("+-")
        match = _TERM.fullmatch(re.sub(r"M(?=[^\W\d])", "M*", unsigned))
        if not match or match[2] == "M":
            constant += term
        elif match[2] in terms:
            raise InputError(Message("a variable is given two values"))
        else:
            terms[match[2]] = _entry(f"{sign}{match[1] or 1}{match[3] or ''}", notation)
    if not re.fullmatch(r"(?:[^()]|\([^()]*\))+", right) or re.search(r"[-+]{2}|[-+]$|=", right):
        raise InputError(Message("a dictionary's line reads like x3 = 8 - 2x1 - x2"))
    return terms | {"": _entry(constant or "0", notation)}
