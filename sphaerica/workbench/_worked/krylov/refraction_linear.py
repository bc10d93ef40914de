"""Krylov's tables for Newton's first atmosphere, from 60° to the horizon."""

import math

from ....generated.precession import vector_towards
from ....generated.refraction import linear_ray
from ....refraction import NewtonLaw
from .. import Figures, example
from ..figures import Figure
from .refraction_cells import FIVE_PLACES, SECONDS, SLIDE_RULE, Arithmetic, Cell, Row, figure, table
from .refraction_observed import NEWTONS_FIRST, STROMGREN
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


_TABLE_4A = """
6384 78 2:~1.32747 3:~2.65494 4:~2.61988 5:0.04168 6:0.46413 7:~1.66664 8:~3.48589 9:0.0030612 10:0.0451790
6384 78 11:0.0482402
6385 81 2:~1.19971 3:~2.39942 4:~2.36436 5:0.02314 6:0.44559 7:~1.64894 8:~3.46819 9:0.0029389 10:0.0250850
6385 81 11:0.0280239
6386 84 2:~1.02162 3:~2.04324 4:~2.00818 5:0.01019 6:0.43264 7:~1.63613 8:~3.45538 9:0.0028535 10:0.0110470
6386 84 11:0.0139005
6387 85 2:~2.94195 3:~3.88390 4:~3.84884 5:0.00706 6:0.42951 7:~1.63297 8:~3.45222 9:0.0028329 10:0.0076542
6387 85 11:0.0104871
6388 86 2:~2.84464 3:~3.68928 4:~3.65422 5:0.00451 6:0.42696 7:~1.63039 8:~3.44964 9:0.0028161 10:0.0048896
6388 86 11:0.0077052
6389 87 2:~2.71940 3:~3.43880 4:~3.40374 5:0.00253 6:0.42498 7:~1.62838 8:~3.44763 9:0.0028031 10:0.0027466
6389 87 11:0.0055497
6390 88 2:~2.54308 3:~3.08616 4:~3.05110 5:0.00113 6:0.42358 7:~1.62694 8:~3.44619 9:0.0027938 10:0.0012194
6390 88 11:0.0040132
6391 89 2:~2.24192 3:~4.48384 4:~4.44878 5:0.00028 6:0.42273 7:~1.62606 8:~3.44531 9:0.0027881 10:0.0003047
6391 89 11:0.0030928
6392 89.5 2:~3.94086 3:~5.88172 4:~5.84666 5:0.00007 6:0.42252 7:~1.62585 8:~3.44510 9:0.0027868 10:0.0000762
6392 89.5 11:0.0028630
6398 78 12:0.21256 13:0.21964 14:0.43220 15:0.36432 16:~3.88254 17:2.38758 18:244.1 20:-0.9
6399 81 12:0.15838 13:0.16740 14:0.32578 15:0.48708 16:~2.00530 17:2.51034 18:323.8 20:0.2>-0.2
6400 84 12:0.10510 13:0.11790 14:0.22300 15:0.65170 16:~2.16992 17:2.67496 18:473.1 20:1.1
6401 85 12:0.08749 13:0.10242 14:0.18991 15:0.72146 16:~2.23968 17:2.74472 18:555.6 20:2.6
6402 86 12:0.06993 13:0.08778 14:0.15775>0.15771 15:0.80207 16:~2.32029 17:2.82533 18:668.8 20:4.8
6403 87 12:0.05241 13:0.07450 14:0.12691 15:0.89651 16:~2.41473 17:2.91977 18:831.3 20:11.3
6404 88 12:0.03492 13:0.06335 14:0.09827 15:1.00758 16:~2.52580 17:3.03084 18:1074.0>1073.6 20:25.0>>24.6
6405 89 12:0.01746 13:0.05561 14:0.07307 15:1.13626 16:~2.65448 17:3.15952 18:1443.8 20:51.8
6406 89.5 12:0.00873 13:0.05351 14:0.06224 15:1.20593 16:~2.72413 17:3.22917 18:1695.0 20:30.0
"""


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
    return table(_TABLE_4A, "at {}°", _by_logarithms)


def _by_slide_rule(z: float, gradient: float = 0.15510, thickness: float = 0.0016489) -> Row:
    steps = _ray(z, gradient, thickness, SLIDE_RULE)
    return dict(enumerate((cell for name, cell in steps.items() if name != "Θ"), 2))


_TABLE_4B = """
6426 78 2:0.2126 3:0.04518 4:0.04170 5:0.46415 6:0.003061 7:0.04824 8:0.2196 9:0.4322 10:244.4
6427 81 2:0.1584 3:0.02509 4:0.02315 5:0.44560 6:0.002940 7:0.02803 8:0.1674 9:0.3258 10:324.0
6428 84 2:0.1051 3:0.01105 4:0.01019 5:0.43264 6:0.002854 7:0.01390 8:0.1179 9:0.2230 10:473.0
6429 85 2:0.08749 3:0.007654 4:0.00706 5:0.42951 6:0.002834 7:0.01049 8:0.1024 9:0.1899 10:555.6
6430 86 2:0.06993 3:0.004890 4:0.00451 5:0.42696 6:0.002817 7:0.007707 8:0.0878 9:0.1577 10:669
6431 87 2:0.05241 3:0.002747 4:0.00254 5:0.42499 6:0.002804 7:0.005551 8:0.0745 9:0.1269 10:831
6432 88 2:0.03492 3:0.001219 4:0.00113 5:0.42358 6:0.002794 7:0.004013 8:0.06335 9:0.0983 10:1073
6433 89 2:0.01746 3:0.000305 4:0.000028>0.000281 5:0.42273 6:0.002790 7:0.003095 8:0.05563 9:0.0731 10:1443
6434 89.5 2:0.00873 3:0.000076 4:0.00007 5:0.42252 6:0.002787 7:0.002863 8:0.05351 9:0.0622 10:1695
"""


@example("krylov-1936", "refraction §5", 6416)
def table_4b() -> Figures:
    """Table IVb: the same by slide rule."""
    level = linear_ray(math.pi / 2, 0.15510, 0.0016489)
    factor = SLIDE_RULE("206265 η", SECONDS * level.refraction / level.arc)
    yield figure(6422, "", "320000>31992", factor)
    yield from table(_TABLE_4B, "at {}°", _by_slide_rule)


def _closed_form(z: float, horizontal: float) -> Cell:
    law = NewtonLaw(52.75 / SECONDS, horizontal / SECONDS)
    return FIVE_PLACES("refraction", law.refraction(math.radians(z)) * SECONDS)


_LOWER_HORIZON = """
6461 87 2:828.2 4:8.2
6462 88 2:1067.0 4:18.0
6463 89 2:1429.7 4:37.7
6464 89.5 2:1702.2>1674.9 4:37.2>>9.9
6465 90 2:1970 4:-30.0
"""


def _with_a_lower_horizon(z: float) -> Row:
    whole = SLIDE_RULE("refraction", _closed_form(z, 1970).value)
    return {2: whole, 4: whole.less(NEWTONS_FIRST[z], "Newton's")}


@example("krylov-1936", "refraction §5", 6458)
def lower_horizon() -> Figures:
    """The closed form with 1970″ at the horizon."""
    return table(_LOWER_HORIZON, "at {}°", _with_a_lower_horizon)


_TABLE_5 = """
6475 60 2:0.50000 3:0.25000 4:0.25278 5:0.50277 6:1.00277 7:~1.93753
6477 66 2:0.40674 3:0.16543 4:0.16821 5:0.41011 6:0.81685 7:~1.96073
6478 69 5:0.36923>0.36223
6479 72 2:0.30902 3:0.095491 4:0.098273 5:0.31349 6:0.62251 7:~1.97821
6481 78 2:0.20791 3:0.043227 4:0.046009 5:0.21452 6:0.42243 7:~1.99040
6483 82 2:0.13917 3:0.019368 4:0.022150 5:0.14883 6:0.28800 7:~1.99575
6485 84 2:0.10453 3:0.010926 4:0.013708 5:0.11708 6:0.22161 7:~1.99761
6487 86 2:0.06974>0.06976 3:0.0048659 4:0.0076484 5:0.08746 6:0.15720 7:~1.99894
6489 88 2:0.034899 3:0.0012180 4:0.0040005 5:0.063250 6:0.098149 7:~1.99974
6491 89.5 2:0.008726 3:0.0000762 4:0.0028587 5:0.053466 6:0.062192 7:~1.99998
6507 63 8:1.97313 9:0.04047 10:2.01360 11:103.2 13:0.2 14:103.8>103.2 15:0.0
6509 69 8:1.99340 9:0.14231 10:2.13571 11:136.7 13:-0.3 14:136.7 15:0.0
6511 75 8:2.00819 9:0.28153 10:2.28972 11:194.4>194.9 13:-1.1 14:194.9 15:0.0
6513 81 8:2.01787 9:0.49280 10:2.51067 11:324.1 13:0.1 14:323.8 15:0.3
6515 83 8:2.02000 9:0.59404 10:2.61404 11:411.2 13:0.2 14:413.0>411.6 15:-1.8>>-0.4
6517 85 8:2.02159 9:0.72347 10:2.74506 11:556.0 13:3.0 14:557.9 15:-1.9
6519 87 8:2.02265 9:0.89740 10:2.92005 11:831.9 13:11.9
6521 89 8:2.02318 9:1.13659 10:3.15977 11:1444.6 13:52.6
6523 90 8:0.02325>2.02325 9:1.27778 10:3.30003>3.30103 11:2000.0 13:0.0
"""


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
    return table(_TABLE_5, "at {}°", _fifth_table)


_TABLE_6 = """
6543 78 2:0.21256 3:0.045180 4:0.04150 5:0.46003 6:0.003300
6544 81 2:0.15838 3:0.025090 4:0.02305 5:0.44158 6:0.003165
6545 82 2:0.14054 3:0.019751 4:0.01814 5:0.43667 6:0.003152>0.003132
6546 83 2:0.12278 3:0.015076 4:0.01385 5:0.43238 6:0.003100
6547 84 2:0.10510 3:0.011046 4:0.01016 5:0.42869 6:0.003077
6548 85 2:0.08749 3:0.007654 4:0.00703 5:0.42556 6:0.003050
6549 86 2:0.06993 3:0.004890 4:0.00449 5:0.42302 6:0.003032
6550 87 2:0.05241 3:0.002747 4:0.00252 5:0.42105 6:0.003019
6551 88 2:0.03492 3:0.001219 4:0.00112 5:0.41965 6:0.003008
6552 89 2:0.01746 3:0.000305 4:0.00028 5:0.41881 6:0.003002
6553 89.5 2:0.00873 3:0.000076 4:0.00007 5:0.41860 6:0.003000
6581 78 7:0.048480 8:0.22018 9:0.43274 10:278.3 12:1.4
6582 81 7:0.028255 8:0.16809 9:0.32647 10:368.8 12:3.5
6583 82 7:0.022883 8:0.15127 9:0.29181 10:412.6 12:5.0
6584 83 7:0.018176 8:0.13482 9:0.25760 10:467.4 12:7.2
6585 84 7:0.014127 8:0.11885 9:0.22395 10:537.6 12:9.5>10.5
6586 85 7:0.010704 8:0.10346 9:0.19095 10:630.5 12:15.9
6587 86 7:0.007922 8:0.08900 9:0.15893 10:757.6 12:24.6
6588 87 7:0.005766 8:0.07593 9:0.12834 10:938.1 12:38.3
6589 88 7:0.004227 8:0.06515>0.06503 9:0.10007>>0.09996 10:1203.2>>1204.5 12:56.0>>57.3
6590 89 7:0.003307 8:0.05751 9:0.07497 10:1606.0 12:68.9
6591 89.5 7:0.003076 8:0.05546 9:0.06419 10:1875.7 12:54.4
"""


def _sixth_table(z: float) -> Row:
    # The paper takes h from K = 60.26″, but the refraction from K = 60.2″.
    row = _by_slide_rule(z, 0.16293, 0.0035863 / 2)
    whole = SLIDE_RULE("refraction", 120.4 / row[9].value)
    return {**row, 10: whole, 12: whole.less(STROMGREN[z], "Strömgren's")}


@example("krylov-1936", "refraction §5", 6531)
def table_6() -> Figures:
    """Table VI: the ray near the horizon, fitted to Strömgren's table."""
    return table(_TABLE_6, "at {}°", _sixth_table)


_TABLE_7 = """
6659 60 2:104.38 3:0.23 5:104.1 7:104.1 9:0.1
6660 63 2:118.27 3:0.27>0.34 5:118.0 7:118.0 9:0.2
6661 66 2:135.35 3:0.51 5:134.8 7:134.8 9:0.3
6662 69 2:156.99 3:0.80 4:0.01 5:156.2 7:156.2 9:0.4
6663 72 2:185.47 3:1.29>1.32 4:0.02 5:184.2 7:184.2 9:0.7
6664 75 2:224.91 3:2.35 4:0.05 5:222.6 7:222.6 9:1.1
6665 78 2:283.52 3:4.70 4:0.16 5:279.0 6:278.3 7:279.0 9:2.1
6666 81 2:380.49 3:11.36 4:0.68 5:369.4 6:368.8 7:368.8 9:3.5
6667 82 2:428.80 3:16.26 4:1.23 5:418.4>413.8 6:412.6 7:412.6 9:5.0
6668 83 2:490.81 3:24.38 4:2.42 5:468.2>468.8 6:467.4 7:467.4 9:7.2
6669 84 2:573.37 3:38.87 4:5.27 5:539.2 6:537.6 7:537.6 9:10.5
6670 85 2:688.81 3:67.36 4:13.18 5:633.9>634.6 6:630.5 7:630.5 9:15.9
6671 86 6:757.6 7:757.6 9:24.6
6672 87 6:938.1 7:938.1 9:38.8
6673 88 6:1203.2>1204.5 7:1203.2>>1204.5 9:56.0>>57.3
6674 89 6:1606.0 7:1606.0 9:68.9
6675 89.5 6:1875.7 7:1875.7 9:54.4
6676 90 6:2198.6 7:2198.6 9:0.0
"""


def _seventh_table(z: float) -> Row:
    row = {6: _sixth_table(z)[10]} if z >= 78 else {}
    if z <= 85:
        series = terms(z, 1.78005, -2 + 0.6544, -5 + 0.8298)
        row |= {column: SLIDE_RULE(*cell[:2]) for column, cell in enumerate(series, 2)}
    adopted = row[5 if z <= 78 else 6]._replace(quantity="adopted refraction")
    return {**row, 7: adopted, 9: adopted.less(STROMGREN[z], "Strömgren's")}


@example("krylov-1936", "refraction §5", 6648)
def table_7() -> Figures:
    """Table VII: Strömgren's table by the first theory."""
    return table(_TABLE_7, "at {}°", _seventh_table)


_DEPARTURES = """
6559 60 2:0.1 3:0.1
6560 63 2:0.2 3:0.2
6561 66 2:0.0 3:0.3
6562 69 2:-0.3 3:0.4
6563 72 2:-0.8 3:0.7
6564 75 2:-1.1 3:1.1
6565 78 2:-0.7 3:1.4>2.1
6566 81 2:0.1 3:3.5
6567 82 2:-0.2 3:5.0
6559 83 2:0.2 3:7.2
6560 84 2:1.4 3:10.5
6561 85 2:3.0 3:15.9
6562 86 2:5.5 3:24.6
6563 87 2:11.9 3:38.3
6564 88 2:25.2 3:56.0>57.3
6565 89 2:52.6 3:69.8
6566 89.5 2:31.2 3:54.0
6567 90 2:0.0 3:0.0
"""


@example("krylov-1936", "refraction §5", 6557)
def departures() -> Figures:
    """The departures of Tables V and VII from the observed refractions."""
    yield from table(_DEPARTURES, "at {}°", lambda z: {2: _fifth_table(z)[13], 3: _seventh_table(z)[9]})
    # These slips are within what a slide rule leaves, but the refractions of Table VI fix the differences.
    for line, z, adopted, printed, correct in (
        (6672, 87, 938.1, "38.8", "38.3"),
        (6565, 89, 1606.0, "69.8", "68.9"),
        (6566, 89.5, 1875.7, "54.0", "54.4"),
    ):
        name = f"printed refraction less Strömgren's at {z}°"
        yield Figure(line, name, printed, adopted - STROMGREN[z], correct=correct)
