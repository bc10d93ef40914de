"""Krylov's tables for Newton's first atmosphere, from 60° to the horizon."""

import math

from ....generated.precession import vector_towards
from ....generated.refraction import linear_ray
from ....refraction import NewtonLaw
from .. import Figures, example
from .refraction_cells import FIVE_PLACES, SECONDS, SLIDE_RULE, Arithmetic, Cell, Row, table
from .refraction_observed import NEWTONS_FIRST, STROMGREN, between
from .refraction_tangents import SECOND_FIT, terms


def _ray(degrees: float, gradient: float, thickness: float, kept: Arithmetic) -> dict[str, Cell]:
    """The steps of (41), taken back from its result."""
    ray = linear_ray(math.radians(degrees), gradient, thickness)
    level = linear_ray(math.pi / 2, gradient, thickness)
    divisor = 2 * thickness / ray.arc
    steps = {
        "α": ray.slope,
        "α²": ray.slope**2,
        "(1 − η/2)α²": ray.curving - level.curving,
        "β": ray.curving,
        "4hβ": 4 * thickness * ray.curving,
        "radicand": (divisor - ray.slope) ** 2,
        "root": divisor - ray.slope,
        "divisor": divisor,
        "Θ": ray.arc,
        "refraction": ray.refraction * SECONDS,
    }
    return {name: kept(name, value) for name, value in steps.items()}


def _by_logarithms(z: float) -> Row:
    x = _ray(z, 0.15510, 0.0016489, FIVE_PLACES)
    logarithms = {2: "α", 3: "α²", 4: "(1 − η/2)α²", 7: "β", 8: "4hβ", 16: "Θ", 17: "refraction"}
    numbers = {5: "(1 − η/2)α²", 6: "β", 9: "4hβ", 10: "α²", 11: "radicand", 12: "α", 13: "root"}
    return {
        **{column: x[name].logarithm() for column, name in logarithms.items()},
        **{column: x[name] for column, name in numbers.items()},
        14: x["divisor"],
        15: x["divisor"].logarithm(-1),
        18: x["refraction"],
        20: x["refraction"].less(NEWTONS_FIRST[z], "Newton's"),
    }


@example("krylov-1936", "refraction §5", 6371)
def table_4a() -> Figures:
    """Table IVa: the ray near the horizon, by logarithms."""
    return table("at {}°", between(78, 89.5), _by_logarithms)


def _by_slide_rule(z: float, gradient: float = 0.15510, thickness: float = 0.0016489) -> Row:
    steps = _ray(z, gradient, thickness, SLIDE_RULE)
    return dict(enumerate((cell for name, cell in steps.items() if name != "Θ"), 2))


@example("krylov-1936", "refraction §5", 6416)
def table_4b() -> Figures:
    """Table IVb: the same by slide rule."""
    level = linear_ray(math.pi / 2, 0.15510, 0.0016489)
    yield SLIDE_RULE("206265 η", SECONDS * level.refraction / level.arc)
    yield from table("at {}°", between(78, 89.5), _by_slide_rule)


def _closed_form(z: float, horizontal: float) -> Cell:
    law = NewtonLaw(52.75 / SECONDS, horizontal / SECONDS)
    return FIVE_PLACES("refraction", float(law.refraction(math.radians(z))) * SECONDS)


def _with_a_lower_horizon(z: float) -> Row:
    whole = SLIDE_RULE("refraction", _closed_form(z, 1970).value)
    return {2: whole, 4: whole.less(NEWTONS_FIRST[z], "Newton's")}


@example("krylov-1936", "refraction §5", 6458)
def lower_horizon() -> Figures:
    """The closed form with 1970″ at the horizon."""
    return table("at {}°", between(87, 90), _with_a_lower_horizon)


def _fifth_table(z: float) -> Row:
    cosine, sine, *_ = vector_towards(math.radians(z), 0, 1)
    whole, dividend = _closed_form(z, 2000), FIVE_PLACES("2K sin z", 2 * 52.75 * sine)
    divisor = FIVE_PLACES("divisor", dividend.value / whole.value)
    row = {
        2: Cell("cos z", cosine),
        3: FIVE_PLACES("cos² z", cosine**2),
        4: FIVE_PLACES("radicand", (divisor.value - cosine) ** 2),
        5: FIVE_PLACES("root", divisor.value - cosine),
        6: divisor,
        7: Cell("sin z", sine).logarithm(),
        8: dividend.logarithm(),
        9: divisor.logarithm(-1),
        10: whole.logarithm(),
        11: whole,
        13: whole.less(NEWTONS_FIRST[z], "Newton's"),
    }
    if z <= 85:
        series = terms(z, *SECOND_FIT, left_out=0.6)[-1]._replace(quantity="series")
        row |= {14: series, 15: whole._replace(slack=series.slack).less(series.value, "the series")}
    return row


@example("krylov-1936", "refraction §5", 6469)
def table_5() -> Figures:
    """Table V: the closed form (38)."""
    return table("at {}°", between(60, 90), _fifth_table)


def _sixth_table(z: float) -> Row:
    # The paper takes h from K = 60.26″, but the refraction from K = 60.2″.
    row = _by_slide_rule(z, 0.16293, 0.0035863 / 2)
    whole = SLIDE_RULE("refraction", 120.4 / row[9].value)
    return {**row, 10: whole, 12: whole.less(STROMGREN[z], "Strömgren's")}


@example("krylov-1936", "refraction §5", 6531)
def table_6() -> Figures:
    """Table VI: the ray near the horizon, fitted to Strömgren's table."""
    return table("at {}°", between(78, 89.5), _sixth_table)


def _seventh_table(z: float) -> Row:
    row = {6: _sixth_table(z)[10]} if z >= 78 else {}
    if z <= 85:
        series = terms(z, 1.78005, -2 + 0.6544, -5 + 0.8298)
        row |= {column: SLIDE_RULE(*cell[:2]) for column, cell in enumerate(series, 2)}
        row[5] = row[5]._replace(quantity="series")
    adopted = row[5 if z <= 78 else 6]._replace(quantity="adopted refraction")
    return {**row, 7: adopted, 9: adopted.less(STROMGREN[z], "Strömgren's")}


@example("krylov-1936", "refraction §5", 6648)
def table_7() -> Figures:
    """Table VII: Strömgren's table by the first theory."""
    return table("at {}°", between(60, 90), _seventh_table)


@example("krylov-1936", "refraction §5", 6557)
def departures() -> Figures:
    """The departures of Tables V and VII from the observed refractions."""
    yield from table("at {}°", between(60, 90), lambda z: {2: _fifth_table(z)[13], 3: _seventh_table(z)[9]})
    # These slips are within what a slide rule leaves, but the refractions of Table VI fix the differences.
    for z, adopted in ((87, 938.1), (89, 1606.0), (89.5, 1875.7)):
        name = f"printed refraction less Strömgren's at {z}°"
        yield name, adopted - STROMGREN[z]
