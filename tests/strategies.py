"""Small random linear problems of every shape: degenerate, redundant, free, empty, infeasible and unbounded."""

from fractions import Fraction

from hypothesis import strategies as st

from exactopt.model.expressions import Linear
from exactopt.model.problem import Problem, Row, Variable

numbers = st.sampled_from([Fraction(n) for n in (0, 1, -1, 2, -2, 3, 0, 5)] + [Fraction(1, 2), Fraction(-2, 3)])


@st.composite
def ranges(draw, kinds):
    low, high = sorted([draw(numbers), draw(numbers)])
    shapes = {"sign": (Fraction(0), None), ">": (low, None), "<": (None, high), "=": (low, low), "free": (None, None)}
    return shapes.get(draw(st.sampled_from(kinds)), (low, high))


@st.composite
def linear_problems(draw):
    names = [f"x{j}" for j in range(1, draw(st.integers(0, 4)) + 1)]

    def terms():
        return {name: value for name in names if (value := draw(numbers))}

    variables = [
        Variable(name, *draw(ranges(["sign", "sign", "sign", "free", "<", ">", "box", "="]))) for name in names
    ]
    rows = []
    for index in range(draw(st.integers(0, 4))):
        if rows and draw(st.integers(0, 4)) == 4:
            rows.append(Row(f"c{index}", rows[-1].body, rows[-1].lower, rows[-1].upper))
        else:
            rows.append(Row(f"c{index}", Linear(terms()), *draw(ranges(["<", "<", "<", ">", "=", "box", "free"]))))
    return Problem(draw(st.sampled_from(["min", "max"])), Linear(terms(), draw(numbers)), tuple(variables), tuple(rows))
