"""The commands of physics, bm and other common packages, as plain LaTeX."""

import re
from collections.abc import Collection
from functools import partial

from . import siunitx
from .macros import Handler, Parts
from .sources import Refused
from .stream import Stream
from .traced import Traced

_SIZE = r"\\[bB]igg?(?![A-Za-z])"
_BRACKETS = {"(": ("(", ")"), "[": ("[", "]"), "|": ("|", "|"), "{": ("\\{", "\\}")}
_MATRICES = {"(": "pmatrix", "[": "bmatrix", "|": "vmatrix", "{": "matrix"}
_WORDS = "if then else otherwise unless given using assume since let for all even odd integer and or as in"
_ONLY_LAYOUT = "lefteqn Aboxed shoveleft shoveright mathpunct mathopen mathclose mathmakebox"
_PLAIN = {
    "vdot": r"\cdot", "dotproduct": r"\cdot", "cross": r"\times", "cp": r"\times", "crossproduct": r"\times",
    "tr": r"\operatorname{tr}", "Tr": r"\operatorname{tr}", "trace": r"\operatorname{tr}",
    "Trace": r"\operatorname{tr}", "divisionsymbol": "/", "qc": r",\quad", "qcomma": r",\quad",
    "coloneqq": ":=", "coloneq": ":=", "eqqcolon": "=:", "xspace": "", "protect": "", "relax": "",
    "allowbreak": "", "displaybreak": "", "IEEEnonumber": "", "IEEEyesnumber": "", "qedhere": "",
    "bm": r"\boldsymbol", "pmb": r"\boldsymbol", "mathbfit": r"\boldsymbol", "symbf": r"\boldsymbol",
    "vv": r"\vec", "degree": r"^\circ", "arcdeg": r"^\circ", "arcmin": "′", "sun": r"\odot",
    "earth": r"\oplus", "strut": "", "mathstrut": "", "eqno": r"\qquad", "leqno": r"\qquad",
    "leqq": r"\le", "geqq": r"\ge", "nless": r"\ge", "ngtr": r"\le", "nleq": ">", "ngeq": "<",
    **{f"q{word}": rf"\quad\text{{{word}}}\quad" for word in _WORDS.split()},
}  # fmt: skip
_AROUND = {
    "abs": (r"\left|", r"\right|"), "absolutevalue": (r"\left|", r"\right|"),
    "norm": (r"\left\|", r"\right\|"), "pqty": (r"\left(", r"\right)"), "bqty": (r"\left[", r"\right]"),
    "vqty": (r"\left|", r"\right|"), "Bqty": (r"\left\{", r"\right\}"), "order": ("O(", ")"),
    "expval": (r"\langle ", r"\rangle"), "ev": (r"\langle ", r"\rangle"), "ensuremath": ("", ""),
    "qq": (r"\quad\text{", r"}\quad"), "qqtext": (r"\quad\text{", r"}\quad"), "hiderel": ("", ""),
    **{f"{kind}mqty": (rf"\begin{{{kind}matrix}}", rf"\end{{{kind}matrix}}") for kind in "pbv"},
    **dict.fromkeys(_ONLY_LAYOUT.split(), ("", "")),
    "mdet": (r"\begin{vmatrix}", r"\end{vmatrix}"),
}  # fmt: skip
_VECTORS = {
    **dict.fromkeys(("vb", "vectorbold"), (r"\mathbf{", "}")),
    **dict.fromkeys(("va", "vectorarrow"), (r"\vec{", "}")),
    **dict.fromkeys(("vu", "vectorunit"), (r"\hat{\mathbf{", "}}")),
}
_NABLAS = {
    "grad": r"\nabla", "gradient": r"\nabla", "divergence": r"\nabla\cdot", "curl": r"\nabla\times",
    "laplacian": r"\nabla^2",
}  # fmt: skip
_TRIGONOMETRIC = "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan ln log"


def _plain(text: str, stream: Stream) -> Parts:
    return [text]


def _around(left: str, right: str, stream: Stream) -> Parts | None:
    starred = stream.star() or stream.match(_SIZE)
    if left and not starred and stream.peek() == "(":
        return None  # abs(x) is a function as it stands
    return [left, stream.argument(), right]


def _grouped(operand: Traced) -> Parts:
    one_symbol = re.fullmatch(
        r"\s*(?:\\[A-Za-z]+\s*\{\\?\w+\}|\\[A-Za-z]+|\w)(?:_\w|_\{\w+\})?\s*", operand.text
    )
    return [" ", operand] if one_symbol else [r"\left(", operand, r"\right)"]


def _nabla(text: str, stream: Stream) -> Parts:
    operand = stream.bracketed("{", blanks=False)
    return [text, *(_grouped(operand) if operand else [])]


def _differential(stream: Stream) -> Parts:
    order = stream.bracketed("[", blanks=False)
    power: Parts = ["^{", order, "}"] if order else []
    return [r"\mathrm{d}", *power, *_nabla("", stream)]


def _derivative(sign: str, stream: Stream) -> Parts:
    stream.star()
    order, groups = stream.bracketed("["), [stream.argument()]
    while len(groups) < (3 if sign == r"\partial" else 2) and (group := stream.bracketed("{")) is not None:
        groups.append(group)
    above, below = (_grouped(groups[0]) if groups[0] else [], groups[1:]) if groups[1:] else ([], groups)
    if len(below) == 2:
        if order:
            raise Refused("a mixed derivative takes no order")
        return [rf"\frac{{{sign}^2", *above, f"}}{{{sign} ", below[0], rf"\,{sign} ", below[1], "}"]
    power: Parts = ["^{", order, "}"] if order else []
    return [rf"\frac{{{sign}", *power, *above, f"}}{{{sign} ", below[0], *power, "}"]


def _quantity(stream: Stream) -> Parts | None:
    """Both physics and siunitx have a \\qty. That of siunitx is followed by a number and a unit."""
    frame = stream.frames[-1]
    if siunitx.NUMBER_AND_UNIT.match(frame.traced.text, frame.at):
        return siunitx.quantity(stream)
    stream.match(_SIZE)
    if (opener := stream.peek()) not in _BRACKETS:
        return None
    left, right = _BRACKETS[opener]
    return [rf"\left{left}", stream.bracketed(opener) or "", rf"\right{right}"]


def _matrix(stream: Stream) -> Parts | None:
    stream.star()
    if (opener := stream.peek()) not in _MATRICES:
        return None
    return [
        rf"\begin{{{_MATRICES[opener]}}}",
        stream.bracketed(opener) or "",
        rf"\end{{{_MATRICES[opener]}}}",
    ]


def _evaluated(stream: Stream) -> Parts:
    stream.star()
    return [r"\left[", stream.argument(), r"\right]"]


def _fraction(stream: Stream) -> Parts:
    return [r"\frac{", stream.argument(), "}{", stream.argument(), "}"]


def _flat_fraction(stream: Stream) -> Parts:
    return [stream.argument(), "/", stream.argument()]  # as it is printed, with no brackets


def _dropped(stream: Stream, *, keeps_next: bool) -> Parts:
    stream.bracketed("[")
    stream.argument()
    return [stream.argument()] if keeps_next else []


def _optioned(stream: Stream) -> Parts:
    stream.bracketed("[", blanks=False)
    return []


def _split_fraction(stream: Stream) -> Parts:
    return [stream.argument(), " ", stream.argument()]


def _negated(stream: Stream) -> Parts | None:
    return [r"\neq "] if stream.match(r"=|\{=\}") else None


def _row_end(stream: Stream) -> Parts | None:
    """\\\\* only forbids a new page."""
    return ["\\\\ "] if stream.match(r"\*(?=\s*[\n&\[])", blanks=False) else None


def _powered(name: str, stream: Stream) -> Parts | None:
    power = stream.match(r"\[[0-9]\](?=\s*\()", blanks=False)
    return [f"\\{name}^", power[1:-1]] if power else None


def handlers(loaded: Collection[str] = ()) -> dict[str, Handler]:
    """A command that also has a meaning in plain LaTeX changes it only if its package is `loaded`."""
    table: dict[str, Handler] = {
        **{name: partial(_plain, text) for name, text in _PLAIN.items()},
        **{name: partial(_around, *pair) for name, pair in (_AROUND | _VECTORS).items()},
        **{name: partial(_nabla, text) for name, text in _NABLAS.items()},
        **dict.fromkeys(("dd", "differential", "dif"), _differential),
        **dict.fromkeys(("dv", "derivative", "odv"), partial(_derivative, r"\mathrm{d}")),
        **dict.fromkeys(("pdv", "partialderivative", "pderivative"), partial(_derivative, r"\partial")),
        **dict.fromkeys(("qty", "quantity"), _quantity),
        **dict.fromkeys(("mqty", "matrixquantity", "smqty"), _matrix),
        **dict.fromkeys(("eval", "evaluated"), _evaluated),
        **dict.fromkeys(("nicefrac", "sfrac"), _fraction),
        "flatfrac": _flat_fraction,
        "require": partial(_dropped, keeps_next=False),
        "color": partial(_dropped, keeps_next=False),
        **dict.fromkeys(("textcolor", "class", "cssId", "style"), partial(_dropped, keeps_next=True)),
        **dict.fromkeys(("MoveEqLeft", "bbox"), _optioned),
        **dict.fromkeys(("splitfrac", "splitdfrac"), _split_fraction),
        "not": _negated,
        "\\": _row_end,
        **siunitx.HANDLERS,
    }
    if "physics" in loaded:
        table["div"] = table["divergence"]
        table |= {name: partial(_powered, name) for name in _TRIGONOMETRIC.split()}
    return table
