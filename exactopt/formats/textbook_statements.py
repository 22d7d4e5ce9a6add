"""One line under `subject to`, as comparisons and declarations that are not yet parsed as expressions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from exactopt.formats.tokens import COMPARISONS, Token, split_outside_brackets, tokenize
from exactopt.model.errors import InputError

_KINDS = {
    "free": r"free|unrestricted(?: in sign)?|urs|qualquer|quaisquer|livres?(?: de sinal)?"
    r"|irrestrit[ao]s?(?: (?:em|de) sinal)?|in R",
    "integer": r"integers?|integral|int|inteir[ao]s?|in Z",
    "binary": r"binary|bin|bin[aá]ri[ao]s?|in ?\{ ?0 ?[,;] ?1 ?\}|= 0 (?:or|ou) 1",
    "nonnegative": r"non-?negative|n[aã]o[- ]negativ[ao]s?",
}
_KIND = re.compile(
    rf"(?<!\w)(?:(?:is|are|é|são) )?(?:{'|'.join(f'(?P<{kind}>{words})' for kind, words in _KINDS.items())})"
    r"(?= ?(?:$|[,;]))",
    re.IGNORECASE,
)
_INDEX_RANGE = re.compile(
    r"[,; ] ?\(?(?:(?:for|para)(?: all| each| every| todo| cada)? (?P<every>[ijk](?:, ?[jk])?)"
    r"|(?:(?:for|para|com)(?: all| todo)? )?(?P<index>[ijk]) ?(?:=|in) ?\{?(?P<range>[0-9]+[,;. ]+[0-9,;. nm]+)\}?)\)?$"
)
_ELLIPSIS = re.compile(r"(?<!\w)([^\W\d]+)([0-9]{1,6}) ?[,;]? ?\.\.\.? ?[,;]? ?\1(?:([0-9]{1,6})|_?n)\b")
_RUN_ON = re.compile(
    r"[^\W\d][^<>=,;]{0,500}+[<>=]{1,2}\s*+(-?[0-9./]++)(\s++|,(?=[0-9]))"
    r"(?=(-?)\s?[0-9.,/]*+ ?[^\W\d][^<>=;,]{0,500}+[<>=])"
)
_CONJUNCTION = re.compile(r"(?i)(?:and|e|for|para|com) ")
_NAMED_FUNCTION = re.compile(r"^([gh]\w{0,4}) ?\([\w ,;]+\) ?:?= ?(?=[^=<>].*[<>=])")
_LONGEST_ELLIPSIS = 10_000
EVERY_VARIABLE = "all_variables"


@dataclass(frozen=True, slots=True)
class Statement:
    """A chain `sides[0] signs[0] sides[1] ...`, a declaration of `kinds`, or both.

    `names` are the bare variables that it speaks of; each in turn stands for the side that is None.
    """

    line: int
    label: str | None
    names: tuple[str, ...]
    sides: tuple[list[Token] | None, ...] = ()
    signs: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()


def in_plain_words(text: str) -> str:
    """Rewrites the shorthands whose commas and dots would otherwise be taken for parts of numbers."""
    text = _NAMED_FUNCTION.sub(r"\1: ", " ".join(_apart(text).split()))
    text = re.sub(r"^\((\w+(?: ?, ?\w+)+)\)(?= ?>= ?0$)", r"\1", text)
    text = re.sub(r"^(\w+) in \[(-?[0-9.]+)[,;] ?(-?[0-9.]+)\]$", r"\2 <= \1 <= \3", text)
    text = re.sub(r"(?i)\b(?:all(?: the)? variables|todas as vari[aá]veis)\b", EVERY_VARIABLE, text)
    text = re.sub(r"(?<=\w) (?:and|e) (?=[^\W\d])", ", ", text)
    text = re.sub(r"\bin (?:Z(?:_?\+|\^\(?\+\)?)|N)$", "nonnegative, integer", text)
    text = re.sub(r"\bin R(?:_?\+|\^\(?\+\)?)$", "nonnegative", text)
    if indices := _INDEX_RANGE.search(text):
        text = _for_indices(text[: indices.start()].rstrip(",; "), indices["index"], indices["range"] or "n")
    text = _ELLIPSIS.sub(_written_out, text)
    return _KIND.sub(lambda kind: f" {kind.lastgroup}", text)


def _apart(text: str) -> str:
    """`x <= 4   y <= 2` is two constraints, and must not pass for the chain x ≤ 4y ≤ 2."""
    parts, start = [], 0
    for found in _RUN_ON.finditer(text) if text.count("=") > 1 else ():
        number, gap, minus = found.groups()
        is_joined = _CONJUNCTION.match(text, found.end())
        if not is_joined and (len(gap) > 1 or gap == "\t" or (gap == " " and number == "0" and not minus)):
            parts.append(f"{text[start : found.end(1)]}; ")
        elif minus or is_joined:
            parts.append(text[start : found.end()])
        else:
            raise InputError(f"after {number}, this may be another constraint or a product: write ';' or '*'")
        start = found.end()
    return "".join(parts) + text[start:]


def read_statements(line: int, text: str) -> Iterator[Statement]:
    label, colon, rest = text.rpartition(":")
    if colon and not re.fullmatch(r"\w[\w .()'-]*", label):
        raise InputError(f"'{label[:40]}' cannot be a label")
    items, _ = split_outside_brackets(tokenize(rest), ",;")
    pending: Statement | None = None
    listed: list[str] = []
    for item in items:
        kinds = (item.pop().text,) if item and item[-1].text in _KINDS else ()
        if not item and kinds and pending and pending.names and not listed:
            pending = replace(pending, kinds=pending.kinds + kinds)
        elif _is_name(item) and not kinds:
            listed.append(item[0].text)
        else:
            statement = _statement(line, label.strip() or None, listed, item, kinds)
            if pending and _closes_chain(pending, statement):
                sides, signs = pending.sides + statement.sides[1:], pending.signs + statement.signs
                statement = replace(statement, names=pending.names + statement.names, sides=sides, signs=signs)
            elif pending:
                yield pending
            pending, listed = statement, []
    if listed and pending and pending.sides and pending.sides[-1] is None:
        pending = replace(pending, names=(*pending.names, *listed))
    elif listed:
        raise InputError(f"nothing is said of '{listed[-1][:40]}': add a comparison, or free, integer or binary")
    if pending:
        yield pending


def _statement(line: int, label: str | None, listed: list[str], item: list[Token], kinds: tuple[str, ...]) -> Statement:
    sides, signs = split_outside_brackets(item, COMPARISONS)
    for sign in signs:
        if sign in ("<", ">"):
            raise InputError(f"'{sign}' is a strict inequality, under which an optimum may not exist: write '{sign}='")
        if sign == "!=":
            raise InputError("'!=' cannot be a constraint: use <=, >= or =")
    if {"<=", ">="} <= set(signs):
        raise InputError("a chain of comparisons must point one way")
    bare = [side for side in sides if _is_name(side)]
    with_words = [side for side in sides if any(token.kind == "word" for token in side)]
    if len(bare) == 1 == len(with_words) and (bare[0] is sides[0] or not listed):
        open_sides = tuple(None if side is bare[0] else side for side in sides)
        return Statement(line, label, (*listed, bare[0][0].text), open_sides if signs else (), tuple(signs), kinds)
    if listed or kinds:
        raise InputError("a list or declaration takes bare variables, as in 'x1, x2 >= 0' or 'x1, x2 integer'")
    if not signs:
        raise InputError(_not_a_constraint(item))
    return Statement(line, label, (), tuple(sides), tuple(signs))


def _not_a_constraint(item: list[Token]) -> str:
    if sum(token.text in "([{" for token in item) > sum(token.text in ")]}" for token in item):
        return "a bracket is not closed"
    return "this is not a constraint: it needs <=, >= or =, or to end in free, integer or binary"


def _is_name(tokens: list[Token]) -> bool:
    return len(tokens) == 1 and tokens[0].kind == "word" and tokens[0].text.lower() != "pi"


def _closes_chain(opening: Statement, closing: Statement) -> bool:
    """`0 <= x1, x2 <= 4` bounds both variables on both sides."""
    return (
        len(opening.signs) == 1
        and opening.signs == closing.signs != ("=",)
        and opening.sides[1] is None
        and closing.sides[0] is None
        and not set(opening.names) & set(closing.names)
    )


def _for_indices(text: str, index: str | None, span: str) -> str:
    """`x_i >= 0` for the listed indices. With an open range it stays, and covers the whole family."""
    numbers = [int(number[:7]) for number in re.findall(r"[0-9]+", span)]
    if re.search(r"[nm]", span):
        if numbers and numbers[0] > 1:
            raise InputError(f"the indices '{span}' have no stated end: list the variables")
        return text
    indices = _counted(numbers[0], numbers[-1]) if ".." in span else numbers
    indexed = re.compile(rf"(?<![^\W\d])([^\W\d_])_?{index}\b")
    return "; ".join(indexed.sub(rf"\g<1>{number}", text) for number in indices) if indexed.search(text) else text


def _written_out(ellipsis: re.Match[str]) -> str:
    prefix, first, last = ellipsis.groups()
    if last is None:
        return f"{prefix}{first}, {prefix}_i"
    return ", ".join(f"{prefix}{number}" for number in _counted(int(first), int(last)))


def _counted(first: int, last: int) -> range:
    if not 0 <= last - first < _LONGEST_ELLIPSIS:
        raise InputError(f"'...' must count upwards, by at most {_LONGEST_ELLIPSIS}")
    return range(first, last + 1)
