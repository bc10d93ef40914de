"""The constants of Newton's first atmosphere, as Krylov finds them from two refractions."""

import math

from ....generated.refraction import linear_constants, newton_horizontal
from ....refraction import NewtonLaw
from .. import Figures, example
from ..figures import Figure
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
    yield Figure(6086, "1/ε", "3891", inverse, correct="3910", note="It is the value for K = 53″.")
    yield Figure(6209, "1/ε", "3910", inverse)
    for line in (6102, 6213):
        yield Figure(line, "η", "0.15527", found.gradient)
    for line in (6104, 6215):
        yield Figure(line, "h", "0.0016471", law.thickness)
    yield Figure(6104, "1/h", "607", 1 / law.thickness)
    yield Figure(6106, "Θ₀", "0.06245", found.level_arc)
    yield Figure(6106, "1/Θ₀", "15.5", 1 / found.level_arc, correct="16.0")
    for line in (6108, 6114):
        yield Figure(line, "log L", "-2 + 0.4764", third, correct="-2 + 0.5646")
    for line in (6110, 6114):
        yield Figure(line, "log M", "-5 + 0.7080", fifth)
    yield Figure(6132, "h in kilometres", "10.3", law.thickness * 6380, correct="10.5")
    for line in (6446, 6502):
        yield Figure(line, "2h(1 − η)", "0.0027825", 2 * law.thickness * (1 - found.gradient))


@example("krylov-1936", "refraction §5", 6175)
def factors_of_the_series() -> Figures:
    """The factors L and M in the headings of Tables I to III."""
    for line, constant, printed, correct in (
        (6175, 53.00, ("-2 + 0.5708", "-5 + 0.7173"), (None, "-5 + 0.7183")),
        (6219, 52.75, ("-2 + 0.5652", "-5 + 0.7092"), ("-2 + 0.5646", "-5 + 0.7080")),
        (6257, 52.38, ("-2 + 0.5558", "-5 + 0.6935"), ("-2 + 0.5554", "-5 + 0.6927")),
    ):
        for name, text, value, right in zip("LM", printed, _logarithms(constant), correct, strict=True):
            note = "Six four-place logarithms are summed. The table goes on with the printed value."
            yield Figure(line, f"log {name} for K = {constant}″", text, value, 3e-4, right, note)


@example("krylov-1936", "refraction §5", 6456)
def fitted_at_87() -> Figures:
    """The linear atmosphere that has 820″ at 87°."""
    constant = 52.75 / SECONDS
    horizontal = newton_horizontal(math.radians(87), constant, 820 / SECONDS)
    law = NewtonLaw(constant, horizontal)
    gradient = linear_constants(law.constant, law.horizontal).gradient
    yield Figure(6456, "2h(1 − η)", "0.0030899", 2 * law.thickness * (1 - gradient), correct="0.0030592")
    note = "It follows from the number before."
    yield Figure(6456, "refraction at the horizon", "1898″", horizontal, correct="1907″", note=note)


@example("krylov-1936", "refraction §5", 6535)
def fitted_to_stromgren() -> Figures:
    """The linear atmosphere with K = 60.2″, and 2198.6″ at the horizon."""
    law = NewtonLaw(60.2 / SECONDS, 2198.6 / SECONDS)
    found, (third, fifth) = linear_constants(law.constant, law.horizontal), _logarithms(60.2, 2198.6)
    yield Figure(6535, "η", "0.16293", found.gradient)
    source = "It is ε/η with the K = 60.26″ of Table VIIa, though η comes from 60.2″."
    yield Figure(6537, "log h", "-3 + 0.253632", math.log10(law.thickness), None, "-3 + 0.253169", source)
    carried = "It follows from log h."
    yield Figure(6577, "2h", "0.0035863", 2 * law.thickness, None, "0.0035826", carried)
    yield Figure(6653, "L", "0.04518″", found.third, None, "0.04513″", carried)
    yield Figure(6653, "log L", "-2 + 0.6544", third)
    yield Figure(6655, "M", "0.00006758″", found.fifth, None, "0.00006767″")
    yield Figure(6655, "log M", "-5 + 0.8298", fifth, None, "-5 + 0.8304", "It follows from M.")
