"""Determinants and permanents, of a matrix that comes row by row."""

import math
import operator
from collections.abc import Iterable

from oeis_tool.interrupts import look_up
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import Rational, divide, simplest
from oeis_tool.library.lists import List, check_length
from oeis_tool.tree.places import FormulaError

_QUICK_SIZE = 150


def _square(rows: Iterable[List]) -> list[List]:
    matrix: list[List] = []
    for row in rows:
        check_length(len(row) ** 2)
        matrix.append(row)
    for row in matrix:
        if len(row) != len(matrix):
            raise FormulaError(f"this matrix is not square: it has {len(matrix)} rows, and one of {len(row)}")
    return matrix


def determinant(rows: Iterable[List]) -> Rational:
    matrix = _square(rows)
    if all(isinstance(entry, int) for row in matrix for entry in row):
        if len(matrix) <= _QUICK_SIZE:
            return _of_integers(matrix)
        from oeis_tool.apart import apart  # a second process can be stopped

        return apart(_of_integers, matrix)
    value: Rational = simplest(flint.fmpq_mat(matrix).det())
    return value


def _of_integers(matrix: list[List]) -> int:
    return int(flint.fmpz_mat(matrix).det())


def permanent(rows: Iterable[List]) -> Rational:
    """Add up Glynn's formula, changing the sign of one row at a time.

    >>> permanent([(1, 2), (3, 4)])
    10
    """
    matrix = _square(rows)
    if not matrix:
        return 1
    changes = [[-2 * entry for entry in row] for row in matrix]
    sums = [*map(sum, zip(*matrix, strict=True))]
    total, count = math.prod(sums), 1 << (len(matrix) - 1)
    for step in range(1, count):
        if not step & 255:
            look_up()
        i = (step & -step).bit_length()
        sums = [*map(operator.add, sums, changes[i])]
        changes[i] = [*map(operator.neg, changes[i])]
        total += -math.prod(sums) if step & 1 else math.prod(sums)
    return divide(total, count)
