"""The parts of a textbook file: title, objective, constraints and answer, with wrapped lines joined."""

import re
from dataclasses import dataclass

from exactopt.formats.typography import Line, numbered_lines, plain_lines
from exactopt.model.errors import InputError
from exactopt.model.problem import Sense

_ANSWER = re.compile(r"\s*(?:answers?|respostas?)\s*(?::([^<>≤≥]*))?", re.IGNORECASE)
_OBJECTIVE = re.compile(
    r"m(?:([ií]n)|[aá]x)(?:imi[sz](?:e|ar))?(?![^\W\d]|[0-9]*\s*[<>])(?:\.(?![0-9]))?\s*:?\s*", re.I
)
_SUBJECT_TO = re.compile(
    r"(?<![\w.])(?:subject\s+to(?:\s+the(?:\s+following)?\s+constraints)?|ta(?:l|is)\s+que|restrit[oa]s?\s+a|such\s+that|sujeit[oa]s?\s+[aà]s?(?:\s+restri[cç][oõ]es)?"
    r"|s\.\s?[ta]\b\.?)(?!\w)\s*[:.]?"
    r"|^(?:st\.?|s/a|constraints|restri[cç][oõ]es|where|with|onde|com|sendo|and)(?:\s*:|$|\s+(?=[-\w(]))|^e\s+(?=[^\W\d]\w*\s*[,;<>])",
    re.IGNORECASE,
)
_AFTER_OBJECTIVE = re.compile(r"^((?:[^;()]++|\((?:[^()]++|\([^()]*+\))*+\))++);(?=.*[<>=])")
_COMPARISON = re.compile(r"[<>=]")
_LOOKS_LIKE_MATHS = re.compile(r"[<>=+*^]|\b[0-9]*[a-z][0-9]+\b.*\b[0-9]*[a-z]?[0-9]+\b|\b[0-9]*[xy][0-9]*\b")
_TAG = re.compile(
    r"^(?:\(?[0-9]{1,3}[.)]|[a-z]\)|\(?(?:[iv]{1,4}|[IVX]{1,4})\)|\([^\W\d]{3}[^\W\d]*(?: [^\W\d]+)*\))\s+(?=\w|[-(]\S)"
    r"|(?:(?<=[0-9])\s+|(?<=[\w)])\s{2,})\((?:[0-9.]+|[^\W\d]{1,2}|[^\W\d]{3}[\w -]*)\)$"
    r"|(?<=[0-9])(?<!log10)\s*[(\[][^\W\d]{3,}(?: [^\W\d]+)*[)\]]$"
)
_BEFORE_OBJECTIVE = re.compile(
    r"(?i)(?:\(\w{1,3}\)|\w{1,2}[.)]|(?:problema?|exerc[ií](?:se|cio)|quest(?:ion|[aã]o)) \w+[.:]|\w\*? ?=)\s+"
)
_SIGN_RESTRICTION = re.compile(r"[^\W\d][\w\s,;.]*[<>]=\s*0\W?")


@dataclass(frozen=True, slots=True)
class Layout:
    sense: Sense
    objective: Line
    constraints: list[Line]


def split_answer(text: str) -> tuple[list[Line], list[Line] | None]:
    """The lines before the word `answer`, and those after it if it is there."""
    lines = numbered_lines(text)
    for index, line in enumerate(lines):
        if match := _ANSWER.fullmatch(line.text):
            same_line = [Line(line.number, match[1])] if match[1] else []
            return lines[:index], same_line + lines[index + 1 :]
    return lines, None


def starts_problem(text: str) -> bool:
    return bool(_OBJECTIVE.match(text))


def read_layout(written: list[Line], notes: list[str]) -> Layout:
    lines = plain_lines(written)
    if lines and lines[-1].text.lower() in ("end", "fim"):
        lines.pop()
    lines = [_without_prefix(line) for line in lines]
    start = _skip_title(lines, notes)
    lines[start:] = _without_bullets(_without_goal_in_words(lines[start:]), notes)
    keyword = _OBJECTIVE.match(lines[start].text)
    assert keyword
    first = _AFTER_OBJECTIVE.sub(r"\1 s.t. ", lines[start].text[keyword.end() :])
    body = [Line(lines[start].number, first), *lines[start + 1 :]]
    statements: list[Line] = []
    for section in _sections(body, notes):
        statements += _unwrapped(section, notes, starts_with_objective=not statements)
    for line in statements[1:]:
        if (
            re.match(r"(?i)m[aáií][xn]\w*\s+[\w(]", line.text)
            and starts_problem(line.text)
            and not re.match(r"[\w ]+:.*[<>=]", line.text)
        ):
            raise InputError("a problem has only one objective", line.number)
    return Layout("min" if keyword[1] else "max", statements[0], statements[1:])


def _without_prefix(line: Line) -> Line:
    """`(P) max ...` and `Problem 1: max ...`."""
    prefix = _BEFORE_OBJECTIVE.match(line.text)
    rest = line.text[prefix.end() :] if prefix else ""
    return Line(line.number, rest) if starts_problem(rest) else line


def _without_goal_in_words(lines: list[Line]) -> list[Line]:
    """In `Maximize profit` above `z = 3x + 2y`, profit is no variable."""
    first, *others = lines
    keyword = _OBJECTIVE.match(first.text)
    goal = first.text[keyword.end() :].rstrip(":") if keyword else ""
    if not (
        keyword
        and others
        and re.fullmatch(r"[^\W\d]{2,}(?: [^\W\d]+)*", goal)
        and re.match(r"\w+ ?=[^<>=]+$", others[0].text)
    ):
        return lines
    if any(re.search(rf"(?<![^\W\d]){goal.split()[-1]}\b", line.text) for line in others):
        return lines
    return [Line(others[0].number, f"{keyword[0]}{others[0].text}"), *others[1:]]


def _without_bullets(lines: list[Line], notes: list[str]) -> list[Line]:
    """A dash before every constraint, even a sign restriction, is a list's and no minus."""
    compared = [line for line in lines[1:] if _COMPARISON.search(line.text)]
    items = {line: item[1] for line in compared if (item := re.fullmatch(r"[-*]\s+(.*)", line.text))}
    if not 1 < len(items) == len(compared) or not any(map(_SIGN_RESTRICTION.fullmatch, items.values())):
        return lines
    notes.append("the dashes before the constraints are read as bullets")
    return [Line(line.number, items.get(line, line.text)) for line in lines]


def _skip_title(lines: list[Line], notes: list[str]) -> int:
    for index, (number, text) in enumerate(lines):
        heading = not _LOOKS_LIKE_MATHS.search(text)
        if starts_problem(text) and not (heading and any(starts_problem(line.text) for line in lines[index + 1 :])):
            return index
        if not heading:
            raise InputError(f"a problem starts with 'min' or 'max' and its objective, not with '{text[:40]}'", number)
        notes.append(f"line {number} is read as a title")
    raise InputError("there is no problem here: no line starts with 'min' or 'max'", lines[0].number if lines else 1)


def _sections(lines: list[Line], notes: list[str]) -> list[list[Line]]:
    """Lines grouped by `subject to` and its like, across which nothing wraps."""
    sections: list[list[Line]] = [[]]
    words = {word for line in lines for word in re.findall(r"[^\W\d]\w*", _TAG.sub("", line.text))}
    for number, text in lines:
        for index, piece in enumerate(_SUBJECT_TO.split(text)):
            if index:
                sections.append([])
            piece = piece.strip()
            if sections != [[]] and (_COMPARISON.search(piece) or (len(sections) > 1 and piece.endswith(("+", "-")))):
                for tag in reversed([tag for tag in _TAG.finditer(piece) if _is_remark(tag[0], words)]):
                    notes.append(f"line {number}: {tag[0].strip()} is read as a remark")
                    piece = piece[: tag.start()] + piece[tag.end() :]
            if piece or sections == [[]]:
                sections[-1].append(Line(number, piece))
    return sections


def _is_remark(tag: str, words: set[str]) -> bool:
    """In `4(chairs)` the bracket holds a factor if chairs is a variable."""
    return tag.startswith(("  ", "\t")) or "(" not in tag or tag.strip(" \t()") not in words


def _unwrapped(lines: list[Line], notes: list[str], *, starts_with_objective: bool) -> list[Line]:
    groups: list[list[Line]] = []
    compared = False
    for index, line in enumerate(lines):
        in_objective = starts_with_objective and len(groups) == 1
        following = lines[index + 1].text if index + 1 < len(lines) else ""
        if groups and line.text.endswith(":") and _SIGN_RESTRICTION.fullmatch(following):
            notes.append(f"line {line.number} is read as a title")
            continue
        if groups and _continues(groups[-1][-1].text, line.text, following, compared, in_objective):
            if groups[-1][-1].text:
                notes.append(f"line {line.number} continues the line before it")
            # Many books repeat the sign at a line break.
            repeated = line.text[0] in "+-" and groups[-1][-1].text.endswith(line.text[0])
            groups[-1].append(Line(line.number, line.text[repeated:]))
        else:
            groups.append([line])
            compared = False
        compared = compared or bool(_COMPARISON.search(line.text))
    return [
        Line(group[0].number, re.sub(r"(?<!\.)[.,;]$", "", " ".join(line.text for line in group).strip()))
        for group in groups
    ]


def _continues(before: str, text: str, following: str, compared: bool, in_objective: bool) -> bool:
    """Does `text` go on with the statement whose last line is `before`, which may already hold its comparison?"""
    has_comparison = bool(_COMPARISON.search(text))
    if not before:
        return True
    if before[-1] in "+-*/^(=:":
        return not (has_comparison and (compared or in_objective))
    if before[-1] == ",":
        return not compared and not in_objective
    if in_objective:
        return text[0] in "+-*/" and not has_comparison
    if compared:
        return text[0] in "+-" and not has_comparison and not following.startswith(("+", "<", ">", "="))
    # A row that merely lacks its right side is followed by `-x + ...`; a wrapped one by `- x + ...`.
    return text.startswith(("+", "- ", "*", "/", "<", ">", "="))
