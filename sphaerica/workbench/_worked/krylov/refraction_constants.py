"""The constants of Newton's first atmosphere, as Krylov finds them from two refractions."""

import math

from ....generated.refraction import linear_constants, newton_horizontal
from ....refraction import NewtonLaw
from .. import Figures, example
from .refraction_cells import SECONDS


def _logarithms(constant: float, horizontal: float = 2000) -> tuple[float, float]:
    """Of L and M, in seconds."""
    found = linear_constants(constant / SECONDS, horizontal / SECONDS)
    return math.log10(found.third * SECONDS), math.log10(found.fifth * SECONDS)


@example("krylov-1936", "refraction §4", 6084)
def first_atmosphere() -> Figures:
    """The linear atmosphere with K = 52.75″, and 2000″ at the horizon."""
    law = NewtonLaw(52.75 / SECONDS, 2000 / SECONDS)
    found, (third, fifth) = linear_constants(law.constant, law.horizontal), _logarithms(52.75)
    inverse = 1 / (found.gradient * law.thickness)
    yield "1/ε", inverse
    yield "η", found.gradient
    yield "h", law.thickness
    yield "1/h", 1 / law.thickness
    yield "Θ₀", found.level_arc
    yield "1/Θ₀", 1 / found.level_arc
    yield "log L", third
    yield "log M", fifth
    yield "h in kilometres", law.thickness * 6380
    yield "2h(1 − η)", 2 * law.thickness * (1 - found.gradient)


@example("krylov-1936", "refraction §5", 6175)
def factors_of_the_series() -> Figures:
    """The factors L and M in the headings of Tables I to III."""
    for constant in (53.00, 52.75, 52.38):
        for name, value in zip("LM", _logarithms(constant), strict=True):
            yield f"log {name} for K = {constant}″", value


@example("krylov-1936", "refraction §5", 6456)
def fitted_at_87() -> Figures:
    """The linear atmosphere that has 820″ at 87°."""
    constant = 52.75 / SECONDS
    horizontal = newton_horizontal(math.radians(87), constant, 820 / SECONDS)
    law = NewtonLaw(constant, horizontal)
    gradient = linear_constants(law.constant, law.horizontal).gradient
    yield "2h(1 − η)", 2 * law.thickness * (1 - gradient)
    yield "refraction at the horizon", horizontal


@example("krylov-1936", "refraction §5", 6535)
def fitted_to_stromgren() -> Figures:
    """The linear atmosphere with K = 60.2″, and 2198.6″ at the horizon."""
    law = NewtonLaw(60.2 / SECONDS, 2198.6 / SECONDS)
    found, (third, fifth) = linear_constants(law.constant, law.horizontal), _logarithms(60.2, 2198.6)
    yield "η", found.gradient
    yield "log h", math.log10(law.thickness)
    yield "2h", 2 * law.thickness
    yield "L", found.third
    yield "log L", third
    yield "M", found.fifth
    yield "log M", fifth
