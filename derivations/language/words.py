"""Matrices and vectors of any size, each as one letter, and what can be made of them."""

import sympy
from sympy import Symbol


class MatrixLetter(Symbol):  # type: ignore[misc]
    """Made with commutative=False. The identity matrix is the number 1."""


class VectorLetter(MatrixLetter):
    """A column."""


class OfMatrices(sympy.Function):  # type: ignore[misc]
    is_commutative = False


class transposed(OfMatrices):
    nargs = 1


class inverted(OfMatrices):
    nargs = 1


class trace(OfMatrices):
    nargs = 1


class determinant(OfMatrices):
    nargs = 1


class rate(OfMatrices):
    """The derivative by the time, with which every letter may vary."""

    nargs = 1


class gradient(OfMatrices):
    """Of a number, by a vector."""

    nargs = 2
