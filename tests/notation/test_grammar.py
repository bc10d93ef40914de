import random

import pytest
import sympy
from sympy import Derivative, Integral, Rational, asin, atan, cos, cot, csc, exp, log, pi, sin, sqrt, tan

from sphaerica.derivations import d, equal, prove, reals
from sphaerica.derivations.notation import Unreadable, read_equation
from sphaerica.derivations.notation.layout import statements
from sphaerica.derivations.notation.parsing import links
from sphaerica.derivations.notation.tokens import tokenize

a, b, c, A, B, e, E, x, y, t, n = reals("a b c A B e E x y t n")
alpha, phi, delta = reals("alpha phi delta")


def named(name):
    return sympy.Symbol(name, real=True)


READINGS = [
    (r"\sin a \cos B", sin(a) * cos(B)),
    (r"\sin \frac{1}{2}(A+B) \cos \frac12 c", sin((A + B) / 2) * cos(c / 2)),
    (r"\sin^2 x + \sin^{2}{y}", sin(x) ** 2 + sin(y) ** 2),
    (
        r"\operatorname{tg} a \text{tang } b \, \mathrm{ctg} c \cotg A cosec B",
        tan(a) * tan(b) * cot(c) * cot(A) * csc(B),
    ),
    (r"\operatorname{arc\,tg} x + arc sin y + \sin^{-1} t", atan(x) + asin(y) + asin(t)),
    ("cos b cos c + sin b sin c cos A", cos(b) * cos(c) + sin(b) * sin(c) * cos(A)),
    (
        "bcosA + sin2x + sin(x)**2 + cos²α − x^-1",
        b * cos(A) + sin(2 * x) + sin(x) ** 2 + cos(alpha) ** 2 - 1 / x,
    ),
    (r"\sin {a + b \over 2} + x^{1 \over {y \over t}}", sin((a + b) / 2) + x ** (t / y)),
    ("sin a/sin A", sin(a) / sin(A)),
    ("sin ½(A − B) · √x", sin((A - B) / 2) * sqrt(x)),
    (r"45^\circ + 30' + 15'' + 1^{\circ} 2' 3,5''", pi / 180 * (46 + Rational(32, 60) + Rational(37, 7200))),
    ("90° + 20″,47 + 1^h 30^m", pi / 2 + pi / 648000 * Rational(2047, 100) + pi / 8),
    ("0,5 + 1.25 + 2{,}5 + 1e-3 + 1.2.3", Rational(10251, 1000)),
    (r"x_1' + x'_1 + x_{12} + x₁′ + x1", 3 * named("x_1'") + named("x_12") + named("x_1")),
    (r"\varphi + \phi + φ + ϕ + phi", 5 * phi),
    (
        r"\odot + r_{\odot} + \dot{x}_2 + x^2_1",
        named("⊙") + named("r_{⊙}") + named(r"\dot{x}_2") + named("x_1") ** 2,
    ),
    (r"\left\{ a \left[ b + (c) \right] \right\} + \bigl| x \bigr| + \{y\}", a * (b + c) + abs(x) + y),
    (r"a(1 - e \cos E)", a * (1 - e * cos(E))),
    ("e^2 + e", e**2 + e),
    ("e^{-x} e", exp(-x) * sympy.E),
    ("E*I*N*S*gamma*lambda", sympy.Mul(*reals("E I N S gamma lambda"))),
    ("2^3^2 - -x^2", 512 + x**2),
    (r"\cos B dc + \sin c \, dA", cos(B) * d(c) + sin(c) * d(A)),
    (r"\cos d \cos x + d", cos(named("d")) * cos(x) + named("d")),
    (
        r"\frac{d^2 y}{dx^2} + dy/dt + \frac{\partial}{\partial x} \sin x",
        Derivative(y, x, x) + Derivative(y, t) + Derivative(sin(x), x),
    ),
    (r"\int_0^a \sin x \, dx + 1", Integral(sin(x), (x, 0, a)) + 1),
    (r"\sum_{n=1}^{3} n x_n", named("x_1") + 2 * named("x_2") + 3 * named("x_3")),
    (r"\lg x + \log_2 y + atan2(1,2)", log(x) / log(10) + log(y) / log(2) + atan(Rational(1, 2))),
    (r"\cos \varphi [1 + \delta] \sqrt[4]{x}", cos(phi) * (1 + delta) * x ** Rational(1, 4)),
]


@pytest.mark.parametrize(("text", "expected"), READINGS, ids=[text for text, _ in READINGS])
def test_a_reading_and_its_spelling_read_back(text, expected):
    left, _, read_as, _ = read_equation(f"{text} = 0")
    assert left == expected
    assert read_equation(read_as)[0] == expected


@pytest.mark.parametrize(
    "text",
    ["sin A/2", "a/bc", "1/2x", "sin a b", r"\sin n(t - x)", r"\sin (x)^2", "e^x", "log x", r"\sin^{-1} x"],
)
def test_a_second_reading_is_mentioned(text):
    assert read_equation(f"{text} = 0")[3]


@pytest.mark.parametrize("text", ["sin(A/2)", r"\sin a \cos B", "a*b/c", r"\sin 2x", "sin(x)**2"])
def test_one_reading_needs_no_note(text):
    assert not read_equation(f"{text} = 0")[3]


@pytest.mark.parametrize(
    ("text", "labels", "expected"),
    [
        (r"(5 \text{ bis}) \quad a = b = c.", ["5 bis"], ["a = b", "b = c"]),
        (r"a = b, \quad (\text{IV}')", ["IV'"], ["a = b"]),
        (r"a = b \tag{17}", ["17"], ["a = b"]),
        ("(3) a = b; c = x", ["3"], ["a = b", "c = x"]),
        (
            r"\left. \begin{aligned} a &= b + \\ &+ c = \\ &= x \\ -y &= t \end{aligned} \right\} (4)",
            ["4"],
            ["a = b + c", "b + c = x", "-y = t"],
        ),
        (
            r"(8) \left\{ \begin{array}{ll} a = b & c = x \\ y = 1 \end{array} \right.",
            ["8"],
            ["a = b", "c = x", "y = 1"],
        ),
        (r"a = b \quad \text{and} \quad c = x (y)", [], ["a = b", "c = x*y"]),
    ],
)
def test_rows_chains_and_labels(text, labels, expected):
    display = statements(text, tokenize(text))
    assert display.labels == labels
    assert [link.read_as for statement in display.statements for link in links(statement, ())] == expected


@pytest.mark.parametrize(
    ("text", "column", "said"),
    [
        ("a + (b = c", 5, "never closed"),
        ("a + b] = c", 6, "closes nothing"),
        (r"a + \foo = c", 5, r"\\foo is not known"),
        ("a * / b = c", 5, "not expected"),
        ("a = sin", 5, "no argument"),
        ("a = 2 3", 7, "side by side"),
        ("open('x') = 1", 1, "open is not known"),
        ("1e99999 = 1", 1, "power of ten"),
    ],
)
def test_an_error_points_at_its_column(text, column, said):
    with pytest.raises(Unreadable, match=f"column {column}: .*{said}"):
        read_equation(text)


def random_expression(chance, depth):
    if not depth or chance.random() < 0.15:
        return chance.choice(
            [*reals("a B x_1 alpha lambda gamma E I N"), sympy.Integer(chance.randint(2, 30)), pi]
        )
    p, q = (random_expression(chance, depth - 1) for _ in range(2))
    function = chance.choice(
        [sin, cos, tan, atan, sympy.sinh, sympy.Abs, lambda x: sqrt(1 + x**2), lambda x: -x]
    )
    return chance.choice(
        [p + q, p - q, p * q, p / (q or 1), function(p), function(p) * q, p ** chance.choice([2, 3]), p / 2]
    )


@pytest.mark.parametrize("printer", [sympy.sstr, sympy.latex])
def test_what_sympy_prints_reads_back(printer):
    chance = random.Random(1914)
    for _ in range(150):
        expression = random_expression(chance, 3)
        if expression.has(sympy.zoo, sympy.nan):
            continue
        found, _, read_as, _ = read_equation(f"{printer(expression)} = 0")
        for again in (found, read_equation(read_as)[0]):
            assert again == expression or prove(equal(again, expression), seconds=2).proved, printer(
                expression
            )


def test_any_text_is_read_or_refused():
    chance = random.Random(1936)
    pieces = [
        *"()[]{}|^_+-*/=,.;:!'&°²dex12 ",
        *[
            r"\frac",
            r"\sin",
            r"\sqrt",
            r"\int",
            r"\sum",
            r"\\",
            r"\left.",
            r"\quad",
            r"\text{a}",
            r"\dots",
            r"\pm",
            r"\Delta",
            r"\bar",
        ],
    ]
    outcomes = set()
    for _ in range(4000):
        try:
            read_equation("".join(chance.choices(pieces, k=chance.randint(1, 8))) + chance.choice(["", "=x"]))
            outcomes.add("read")
        except Unreadable:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
