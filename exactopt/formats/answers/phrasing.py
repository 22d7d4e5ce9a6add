"""The ways in which people phrase a result, brought to the plain forms of claims."""

import re

from exactopt.formats.answers.forms import folded
from exactopt.model.problem import Problem

_LEAD_IN = re.compile(
    r"(?:(?:therefore|thus|hence|so|portanto|logo|assim|entao)\b,?|∴|=>"
    r"|⇒|r:|resp\.?:|(?:\(?[a-h]\)|[-*]|[0-9]{1,2}[.)])(?= [^\W\d])) ?"
)
_CAPTION = re.compile(
    r"(?:the |[ao] )?((?:optimal )?(?:solution|value|point)|optimum|(?:solucao|valor|ponto)(?: otim[ao])?|duals|duais)"
    r"(?: ?:| is:?| e:?) ?"
)
_SUBJECT = re.compile(
    r"(?:the |[ao] )?(?:problem|solution|problema|solucao|lp|ppl?) (?:is |e |has |tem )?"
    r"(?=infeasible|unbounded|unique|multipl|inviavel|infactivel|ilimitad|infinit)"
)
_REMARK = re.compile(
    r"(?i)(?<=[0-9)]) (?:\((?:optimal|optimum|[oó]tim[oa]|max\w*|min\w*)\)|reais|dollars|euros|unidades|units)$"
)
_VALUE_AT = re.compile(r"([^=:]+=[^=:]+?),? (?:at|em|no ponto) (?:x\*? ?= ?)?(\([^=]*\))")
_INFINITE = re.compile(r"(?:m[ia][nx] )?[zf]\*? ?= ?([-+]?) ?inf(?:inity|inito)?")
_NUMBERED = re.compile(r"[yλμ]([0-9]{0,3})\*? ?= ?(-?[0-9./]+(?:,[0-9]+)?)(?:[,;] ?| e | and |$)")


def plainly(text: str, problem: Problem) -> str:
    """`text` has single spaces."""
    if lead_in := _LEAD_IN.match(folded(text)):
        text = text[lead_in.end() :]
    text = _REMARK.sub("", re.sub(r"^([^\W\d]\w?\*?): (?=[-(0-9])", r"\1 = ", text))
    if subject := _SUBJECT.match(folded(text)):
        return text[subject.end() :]
    if (caption := _CAPTION.match(folded(text))) and re.search(r"[0-9]", rest := text[caption.end() :]):
        text = rest if "=" in rest else f"{caption[1]} = {rest}"
    text = re.sub(r"(?<==) ?(?:R ?\$?|US|€|£) ?(?=[0-9])", " ", text) if "R" not in problem.names else text
    text = re.sub(r"^∇ ?\w(?: ?\([^\W\d][\w, ]*\))?|(?<=: )∇ ?\w", "gradient", text)
    if stated := _VALUE_AT.fullmatch(folded(text)):
        return f"{text[: stated.end(1)]}; solution = {text[stated.start(2) :]}"
    infinite = _INFINITE.fullmatch(folded(text))
    if infinite and (infinite[1] == "-") == (problem.sense == "min") and "z" not in problem.names:
        return "unbounded"
    return _as_vector(text, problem)


def _as_vector(text: str, problem: Problem) -> str:
    """y is the dual vector of a linear problem, and λ or μ the multipliers of any other, unless it is a variable."""
    letters, word = ("y", "duals") if problem.is_linear else ("λμ", "multipliers")
    if not text.startswith(tuple(letters)) or any(name[0].lower() == text[0] for name in problem.names):
        return text
    numbered = _NUMBERED.findall(text)
    if not _NUMBERED.sub("", text) and [int(row or 1) for row, _ in numbered] == list(range(1, len(problem.rows) + 1)):
        return f"{word} = ({'; '.join(value for _, value in numbered)})"
    return re.sub(r"^.\*?(?= ?= ?[(\[])", word, text)
