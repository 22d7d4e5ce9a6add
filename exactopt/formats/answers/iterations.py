"""An `iterations` heading and the iterates under it."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from exactopt.formats.answers.forms import folded
from exactopt.formats.answers.values import Notation, split_list
from exactopt.formats.typography import Line
from exactopt.model.claims import BRACKETING_METHODS, IterateLine, IterationsClaim, Vector
from exactopt.model.errors import InputError, located
from exactopt.model.messages import Message
from exactopt.model.printed import Printed
from exactopt.model.problem import Problem

HEADING = re.compile(r"(?:iterations?|iteracoes)\b:? ?(.*?):?")
_PARTS = re.compile(r"(.+?)(?: (?:from|on|a partir de|em) ?(.+?))?(?:,? (?:with|com) (.+))?")
_ITERATE = re.compile(r"(?:[^\W\d]\w{0,3}(?:\^?\(+[0-9]+\)+)? ?[=:] ?)?(.*?)(?:[,;]? ?(?:step|passo) ?=? ?(.+))?")
_STARTS_ITERATE = re.compile(r"(?:[^\W\d]\w{0,3}(?:\^?\(+[0-9]+\)+)? ?= ?)?(?:[-+(\[.0-9]|(?:sqrt|exp|log|ln|pi)\b)")
_ZEROTH = re.compile(r"[^\W\d]{1,3}(?:0|\^?\(+0\)+) ?[=:]")
_SETTING = re.compile(r"(?:steps?|passos?|r|weights?) ?=? ?(.+)|([0-9]{1,3}) (?:evaluations|avaliacoes)")
_EXAMPLES = {
    "newton": "from (2, 0)",
    "damped-newton": "from (2, 0)",
    "steepest-descent": "from (2, 0)",
    "gradient": "from (2, 0) with steps 1/k",
    "secant": "from 0, 1",
    "bisection": "on [0, 1]",
    "fibonacci": "on [0, 1] with 4 evaluations",
    "golden-section": "on [0, 1]",
    "nelder-mead": "from (0, 0), (1, 0), (0, 1)",
    "inverse-barrier": "with r = 1/10^k",
    "log-barrier": "with r = 1/10^k",
    "rosen": "from (2, 0)",
    "zoutendijk": "from (2, 0)",
    "dual-ascent": "from (0, 0) with steps 1/k",
}
_ALIASES = {
    "secante": "secant",
    "bissecao": "bisection",
    "bisseccao": "bisection",
    "golden": "golden-section",
    "secao-aurea": "golden-section",
    "steepest-ascent": "steepest-descent",
    "maxima-subida": "steepest-descent",
    "maxima-descida": "steepest-descent",
    "newton-amortecido": "damped-newton",
}


def looks_like_iterate(line: Line, problem: Problem) -> bool:
    """`x1 = 2.06` may number an iterate, but `x = 2` and `z = 4` are claims of their own."""
    text = " ".join(line.text.split())
    label = re.match(r"([^\W\d]\w*) ?=", text)
    is_claim = label and (label[1] in problem.names or not label[1][-1].isdigit())
    return bool(_STARTS_ITERATE.match(text)) and not is_claim and not re.match(r"\([^\W\d][\w, ]*\) ?=", text)


def read_iterations(heading: Line, body: Sequence[Line], problem: Problem, notation: Notation) -> IterationsClaim:
    words = HEADING.fullmatch(folded(" ".join(heading.text.split())))
    parts = _PARTS.fullmatch(words[1]) if words else None
    name = parts[1].replace(" ", "-") if parts else ""
    method = _ALIASES.get(name, name)
    setting = _SETTING.fullmatch(parts[3] or "") if parts else None
    if not parts or method not in _EXAMPLES or not _has_right_parts(method, parts, setting):
        [nearest] = get_close_matches(method[:40], _EXAMPLES, n=1, cutoff=0)
        raise _not_a_heading(nearest)
    if len(problem.names) != 1 and method in (*BRACKETING_METHODS, "secant"):
        raise InputError(Message("{method} is for functions of one variable", method=method))
    if name in ("steepest-ascent", "maxima-subida") and problem.sense == "min":
        raise _not_a_heading(method)
    if not body:
        raise InputError(Message("the iterates are missing under this heading"))
    size = 2 if method in BRACKETING_METHODS else len(problem.rows if method == "dual-ascent" else problem.names)
    count = size + 1 if method == "nelder-mead" else 1
    start = _points(parts[2], 2 if method == "secant" else count, size, notation) if parts[2] else ()
    if len(body) > 1 and all(line.text.startswith("- ") for line in body):
        raise InputError(Message("a dash and a space may be a bullet or a minus: remove one of them"), body[0].number)
    lines: list[IterateLine] = []
    for line in body:
        with located(line=line.number):
            text = re.sub(r"^[0-9]{1,2}\) ", "", " ".join(line.text.split()))
            iterate = _ITERATE.fullmatch(text)
            assert iterate
            length = notation.number(iterate[2]) if iterate[2] else None
            is_start = not lines and len(start) == count and bool(_ZEROTH.match(text))
            lines.append(IterateLine(line.number, text, _points(iterate[1], count, size, notation), length, is_start))
    value: Printed | None = notation.number(setting[1] or setting[2], ("k",)) if setting else None
    return IterationsClaim(
        line=heading.number, text=heading.text, method=method, start=start, setting=value, lines=tuple(lines)
    )


def _not_a_heading(nearest: str) -> InputError:
    form = f"iterations {nearest} {_EXAMPLES[nearest]}"
    return InputError(Message("this is not a claim; the nearest form is '{form}'", form=form))


def _has_right_parts(method: str, parts: re.Match[str], setting: re.Match[str] | None) -> bool:
    example = _EXAMPLES[method]
    if not parts[2] and not example.startswith("with"):
        return False
    if method == "fibonacci":
        return bool(setting and setting[2])
    return not parts[3] or bool(setting and setting[1] and "with" in example)


def _points(text: str, count: int, size: int, notation: Notation) -> tuple[Vector, ...]:
    if count == 1:
        return (notation.vector(text, [size]),)
    parts = notation.entries(text, [count]) if size == 1 else split_list(text, ",;")
    if len(parts) != count:
        raise InputError(Message("{wanted} entries are needed here, not {given}", wanted=count, given=len(parts)))
    return tuple(notation.vector(part, [size]) for part in parts)
