"""Problems as the arrays that a solver is called with."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from exactopt.formats.arrays import read_arrays, read_matrix
from exactopt.linear.derived import relaxation
from exactopt.model import expressions as tree
from exactopt.model.calculus import polynomial_value
from exactopt.model.errors import InputError
from exactopt.model.expressions import Expression, Linear
from exactopt.model.numbers import ZERO
from exactopt.model.problem import Problem, Row
from exactopt.quadratic.program import quadratic_program

Arguments: TypeAlias = dict[str, Any]
ROW_KINDS = (("A_ub", "b_ub"), ("A_eq", "b_eq"))


def arguments_of(problem: Problem, *, quadratic: bool = False) -> Arguments:
    """To minimise, without the constant. Whole numbers are ints, and others Fractions."""
    arguments: Arguments = {}
    if quadratic and (program := quadratic_program(relaxation(problem))):
        arguments = {"Q": list(map(list, program.hessian)), "c": list(program.slopes)}
    else:
        arguments["c"] = [problem.sign * cost for cost in _dense(_linear(problem.objective), problem)]
    for matrix, sides in ROW_KINDS:
        rows = [each for row in problem.rows if row.is_equality == (matrix == "A_eq") for each in _sides(row, problem)]
        arguments[matrix], arguments[sides] = [row[:-1] for row in rows] or None, [row[-1] for row in rows] or None
    arguments["bounds"] = [(variable.lower, variable.upper) for variable in problem.variables]
    if problem.has_integers:
        arguments["integrality"] = [int(variable.integer) for variable in problem.variables]
    return {key: plain(value) for key, value in arguments.items()}


def problem_of(arguments: Mapping[str, Any]) -> Problem:
    keys = ("c", "A_ub", "b_ub", "A_eq", "b_eq", "bounds", "integrality")
    if "c" not in arguments or not set(arguments) <= {"Q", *keys}:
        raise InputError(f"a problem's arrays are c and any of Q, {', '.join(keys[1:])}")
    problem = read_arrays(*map(arguments.get, keys))
    if arguments.get("Q") is None:
        return problem
    matrix, names = read_matrix(arguments["Q"]), problem.names
    if len(matrix) != len(names) or any(len(row) != len(names) for row in matrix):
        raise InputError("Q needs a row and a column for each entry of c")
    products = (
        tree.multiply([tree.number((row[j] + matrix[j][i]) / (4 if i == j else 2)), _monomial(names[i], names[j])])
        for i, row in enumerate(matrix)
        for j in range(i, len(names))
    )
    return Problem("min", tree.add([*products, problem.objective]), problem.variables, problem.rows)


def as_minimum(problem: Problem, value: Fraction) -> Fraction:
    """What an objective value of `problem` comes to in its arrays."""
    return problem.sign * (value - polynomial_value(problem.objective, dict.fromkeys(problem.names, ZERO)))


def plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(map(plain, value))
    return value.numerator if isinstance(value, Fraction) and value.denominator == 1 else value


def _monomial(first: str, second: str) -> Expression:
    if first == second:
        return tree.power(tree.symbol(first), tree.number(2))
    return tree.multiply([tree.symbol(first), tree.symbol(second)])


def _linear(expression: Expression) -> Linear:
    if not isinstance(expression, Linear):
        raise InputError("arrays hold only linear rows, and a linear or quadratic objective")
    return expression


def _dense(body: Linear, problem: Problem) -> list[Fraction]:
    return [body.terms.get(name, ZERO) for name in problem.names]


def _sides(row: Row, problem: Problem) -> list[list[Fraction]]:
    coefficients = _dense(_linear(row.body), problem)
    sides = ((1, row.upper), (-1, None if row.is_equality else row.lower))
    return [[sign * entry for entry in (*coefficients, side)] for sign, side in sides if side is not None]
