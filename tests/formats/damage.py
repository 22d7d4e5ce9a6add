"""Sound files with a few words changed, for the fuzz tests of the readers."""

import re

from hypothesis import strategies as st


@st.composite
def damaged(draw, text, extra_words):
    pieces = re.findall(r"\s+|\S+", text)
    replacements = st.sampled_from([*pieces, *extra_words, "", "\n", "1e99999", "1e30", "-inf"]) | st.text(max_size=3)
    for _ in range(draw(st.integers(1, 3))):
        pieces[draw(st.integers(0, len(pieces) - 1))] = draw(replacements)
    return "".join(pieces)
