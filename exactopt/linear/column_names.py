"""Names for the columns that standard form adds."""

import re
from collections.abc import Collection, Sequence

_NUMBERED = re.compile(r"([^0-9]+)([0-9]{1,9})")


def unused_name(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "'"
    return name


def added_names(variables: Sequence[str], slacks: int, artificials: int = 0) -> tuple[str, ...]:
    """Names for the slack and surplus columns, then for the artificial ones.

    >>> added_names(["x1", "x2"], 2, 1)
    ('x3', 'x4', 'x5')
    >>> added_names(["chairs", "s1"], 2, 1)
    ("s1'", 's2', 'a1')
    """
    numbered = [match for name in variables if (match := _NUMBERED.fullmatch(name))]
    if len(numbered) == len(variables) and len({match[1] for match in numbered}) == 1:
        stem, last = numbered[0][1], max(int(match[2]) for match in numbered)
        return tuple(f"{stem}{last + k + 1}" for k in range(slacks + artificials))
    names = [f"s{k + 1}" for k in range(slacks)] + [f"a{k + 1}" for k in range(artificials)]
    taken = set(variables)
    return tuple(unused_name(name, taken) for name in names)
