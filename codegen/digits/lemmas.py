"""The identities that rewritings are instances of. None is used before the prover has proved it."""

from dataclasses import dataclass
from functools import cached_property

from sympy import (
    Expr,
    Rational,
    acos,
    acosh,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    cos,
    cosh,
    cot,
    coth,
    csc,
    erf,
    erfc,
    exp,
    log,
    pi,
    sec,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
)
from sympy.codegen.cfunctions import expm1, log1p

from ...derivations.language.claims import equal
from ...derivations.language.functions import cbrt, grouped, hypot
from ...derivations.language.setting import Setting, reals
from ...derivations.language.walking import rebuilt
from ...derivations.proof import prove
from .forms import size

u, v, p = reals("u v p")
HALF = Rational(1, 2)
_DEFINITIONS = {expm1: lambda x: exp(x) - 1, log1p: lambda x: log(1 + x), erfc: lambda x: 1 - erf(x)}


@dataclass(frozen=True, eq=False)
class Lemma:
    """left = right, wherever the left is real and each of the `conditions` is positive."""

    why: str
    left: Expr
    right: Expr
    near: tuple[Expr, ...] = ()  # positive where the right side may keep more digits
    conditions: tuple[Expr, ...] = ()
    harmless: bool = False  # whether it may also serve where it is not near

    @cached_property
    def is_proved(self) -> bool:
        setting = Setting("any operands")
        for x in (u, v, p):
            if x in self.conditions:
                setting = setting.free(x, low=0)
            elif x - 1 in self.conditions:
                setting = setting.free(x, low=1)
            else:
                setting = (
                    setting.free(x, low=-1, high=1) if 1 - size(x) in self.conditions else setting.free(x)
                )
        others = [x > 0 for x in self.conditions if x not in (u, v, u - 1, v - 1, 1 - size(u), 1 - size(v))]
        return prove(equal(*by_definition(self.left, self.right)), setting.assume(*others), seconds=5).proved


def by_definition(*expressions: Expr) -> list[Expr]:
    return rebuilt(
        expressions, {}, lambda x: _DEFINITIONS[type(x)](*x.args) if type(x) in _DEFINITIONS else x
    )


_small, _gap = 1 - size(u), grouped(u - v)
_logarithm = p * grouped(log(u))


def _limit(why: str, left: Expr, right: Expr, near: Expr, *conditions: Expr, harmless: bool = True) -> Lemma:
    return Lemma(why, left, right, (near,), conditions, harmless)


# A function as the value that it is near, and the rest. In a sum, those values then cancel exactly.
LIMITS = (
    _limit("expm1", exp(u), 1 + expm1(u), _small),
    _limit("the half angle", cos(u), 1 - 2 * sin(u / 2) ** 2, cos(u) - HALF / 2),
    _limit("the half angle", cos(u), 2 * cos(u / 2) ** 2 - 1, -cos(u) - HALF / 2),
    _limit("the half angle", cosh(u), 1 + 2 * sinh(u / 2) ** 2, 2 - size(u), harmless=False),
    _limit("the conjugate", sin(u), 1 - grouped(cos(u) ** 2 / (1 + sin(u))), sin(u) - HALF / 2, 1 + sin(u)),
    _limit("the conjugate", sin(u), grouped(cos(u) ** 2 / (1 - sin(u))) - 1, -sin(u) - HALF / 2, 1 - sin(u)),
    _limit("the tail of tanh", tanh(u), 1 - grouped(2 / (exp(2 * u) + 1)), u - HALF / 2),
    _limit("the tail of tanh", tanh(u), grouped(2 / (exp(-2 * u) + 1)) - 1, -u - HALF / 2),
    _limit("the tail of coth", coth(u), 1 + grouped(2 / expm1(2 * u)), u - HALF / 2),
    _limit("the tail of coth", coth(u), -1 - grouped(2 / expm1(-2 * u)), -u - HALF / 2),
    _limit("erfc", erf(u), 1 - erfc(u), u - HALF / 2),
    _limit("erfc", erf(u), erfc(-u, evaluate=False) - 1, -u - HALF / 2),
    _limit("erf", erfc(u), 1 - erf(u), HALF - size(u)),
    _limit("the complement", atan(u), pi / 2 - atan(1 / u), u - HALF, u),
    _limit("the complement", atan(u), -pi / 2 - atan(1 / u), -u - HALF, -u),
    _limit("the complement", acos(u), pi / 2 - asin(u), 3 * HALF / 2 - size(u), _small),
    _limit("the complement", asin(u), pi / 2 - acos(u), u - HALF, _small),
    _limit("expm1", u**p, 1 + expm1(_logarithm), 1 - size(_logarithm), u),
)

# A function as its first term, and the rest, which a series then gives.
FIRST_TERMS = (
    *(
        _limit("the first term set apart", f(u), u + grouped(f(u) - u), _small, harmless=False)
        for f in (sin, tan, sinh, tanh, atan, asinh, expm1)
    ),
    _limit("the first term set apart", asin(u), u + grouped(asin(u) - u), _small, _small, harmless=False),
    _limit("the first term set apart", log(u), u - 1 + grouped(log(u) - u + 1), HALF - size(u - 1), u),
)

DEFINITIONS = (
    Lemma("sine and cosine", tan(u), sin(u) / cos(u), harmless=True),
    Lemma("sine and cosine", cot(u), cos(u) / sin(u), harmless=True),
    Lemma("sine and cosine", sec(u), 1 / cos(u), harmless=True),
    Lemma("sine and cosine", csc(u), 1 / sin(u), harmless=True),
    Lemma("sinh and cosh", tanh(u), sinh(u) / cosh(u)),
    Lemma("sinh and cosh", coth(u), cosh(u) / sinh(u)),
)
AS_EXPONENTIALS = (
    Lemma("exponentials", sinh(u), (exp(u) - exp(-u)) / 2, (size(u) - HALF,)),
    Lemma("exponentials", cosh(u), (exp(u) + exp(-u)) / 2, (size(u) - HALF,)),
)


def _apart(f: Expr, difference: Expr, *conditions: Expr, near: tuple[Expr, ...] = ()) -> Lemma:
    why = "a difference as a product"
    return Lemma(why, f, f.xreplace({u: v}) + grouped(difference), near, conditions, harmless=not near)


_middle, _close = v + _gap / 2, (2 - size(_gap),)
_legs, _within = sqrt((1 - u) * (1 + u)) + sqrt((1 - v) * (1 + v)), (1 - size(u), 1 - size(v))
_ratio = grouped(log1p(_gap / v))

# A function at u, as its value at v and the difference.
DIFFERENCES = (
    _apart(sin(u), 2 * cos(_middle) * sin(_gap / 2), near=_close),
    _apart(cos(u), -2 * sin(_middle) * sin(_gap / 2), near=_close),
    # The middle is rounded, which tells if it is large. These need no sum of angles.
    _apart(sin(u), 2 * sin(_gap / 2) * grouped(cos(v) * cos(_gap / 2) - sin(v) * sin(_gap / 2))),
    _apart(cos(u), -2 * sin(_gap / 2) * grouped(sin(v) * cos(_gap / 2) + cos(v) * sin(_gap / 2))),
    _apart(tan(u), sin(_gap) / (cos(v) * grouped(cos(v) * cos(_gap) - sin(v) * sin(_gap)))),
    _apart(tan(u), sin(_gap) / (cos(u) * cos(v))),
    _apart(cot(u), -sin(_gap) / (sin(u) * sin(v)), sin(v) ** 2),
    _apart(sinh(u), 2 * cosh(_middle) * sinh(_gap / 2), near=_close),
    _apart(cosh(u), 2 * sinh(_middle) * sinh(_gap / 2), near=_close),
    _apart(tanh(u), sinh(_gap) / (cosh(u) * cosh(v)), near=_close),
    _apart(exp(u), exp(v) * expm1(_gap), near=_close),
    _apart(log(u), _ratio, u, v, near=(4 * u - v, 8 * v - u)),
    _apart(atan(u), atan(_gap / (1 + u * v)), 1 + u * v),
    _apart(asin(u), 2 * atan(_gap / _legs), *_within),
    _apart(acos(u), -2 * atan(_gap / _legs), *_within),
    _apart(asinh(u), 2 * atanh(_gap / (hypot(1, u) + hypot(1, v))), near=(hypot(1, v) - size(_gap),)),
    _apart(
        acosh(u), 2 * atanh(_gap / (sqrt(u**2 - 1) + sqrt(v**2 - 1))), u - 1, v - 1, near=(v - size(_gap),)
    ),
    _apart(atanh(u), log1p(2 * _gap / ((1 - u) * (1 + v))) / 2, *_within, near=(HALF - size(_gap),)),
    _apart(sqrt(u), _gap / (sqrt(u) + sqrt(v)), u, v),
    _apart(cbrt(u), _gap / (cbrt(u) ** 2 + cbrt(u) * cbrt(v) + cbrt(v) ** 2), u**2 + v**2),
    _apart(u**p, v**p * expm1(p * _ratio), u, v, near=(2 * u - v, 2 - size(p * _ratio))),
)

# A product of two functions, as what it makes with its partner in an addition theorem.
PRODUCTS = (
    Lemma("an addition theorem", sin(u) * sin(v), cos(_gap) - cos(u) * cos(v)),
    Lemma("an addition theorem", sin(u) * sin(v), cos(u) * cos(v) - cos(grouped(u + v))),
    Lemma("an addition theorem", sin(u) * cos(v), sin(_gap) + cos(u) * sin(v)),
    Lemma("an addition theorem", sin(u) * cos(v), sin(grouped(u + v)) - cos(u) * sin(v)),
)
SUM_OF_LOGARITHMS = Lemma("one logarithm", log(u), log(grouped(u * v)) - log(v), conditions=(u, v))
QUOTIENT_OF_LOGARITHMS = Lemma("one logarithm", log(u), log(grouped(u / v)) + log(v), conditions=(u, v))

POWER = Lemma("log1p", u**p, exp(_logarithm), (HALF - size(u - 1),), (u,))

# A function that magnifies the error of its operand, in terms of the gap that matters. Within its conditions,
# each right side is real only where the left is.
MAGNIFIERS = (
    Lemma("log1p", log(u), log1p(grouped(u - 1)), (2 * u - 1, 3 - u), (u,)),
    Lemma("the half angle", acos(u), 2 * atan2(sqrt(grouped(1 - u)), sqrt(grouped(1 + u))), harmless=True),
    Lemma("the tangent", asin(u), atan2(u, sqrt(grouped(1 - u) * grouped(1 + u))), harmless=True),
    Lemma("the half angle", acosh(u), 2 * asinh(sqrt(grouped(u - 1) / 2)), harmless=True),
    Lemma("logarithms", atanh(u), log(grouped(1 + u) / grouped(1 - u)) / 2, (size(u) - HALF,), (_small,)),
    POWER,
)

# What is left when the largest exponential is taken out.
ROOT_OF_SCALED = Lemma("", sqrt(exp(v) * u), exp(v / 2) * sqrt(u), conditions=(u,))
LOGARITHM_OF_SCALED = Lemma("", log(exp(v) * u), v + log(u), conditions=(u,))
SCALED = Lemma("", exp(u), exp(v) * exp(grouped(u - v)))

ALL = (
    *LIMITS,
    *FIRST_TERMS,
    *DEFINITIONS,
    *AS_EXPONENTIALS,
    *DIFFERENCES,
    *PRODUCTS,
    *MAGNIFIERS,
    SUM_OF_LOGARITHMS,
    QUOTIENT_OF_LOGARITHMS,
    ROOT_OF_SCALED,
    LOGARITHM_OF_SCALED,
    SCALED,
)
