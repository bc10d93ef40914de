"""Formulas for the handbook's pages."""

import re
from typing import Any

import sympy

from ...derivations.notation.mathml import typeset

__all__ = ["of_expression", "typeset"]


def of_expression(expression: Any) -> str:
    latex = sympy.latex(expression, inv_trig_style="full")
    return re.sub(
        r"\{\\left\((\\?[A-Za-z]+(?:_\{\w+\})?) \\right\)\}", r" \1 ", latex
    )  # sin x needs no brackets
