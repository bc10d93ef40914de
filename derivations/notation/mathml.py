"""LaTeX as MathML, which browsers typeset with no script and no download."""

import html
import re
from contextlib import suppress
from typing import Any

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_LONGEST = 3000
_TAGS = re.compile(
    "math|mrow|mi|mn|mo|ms(ub|up|ubsup|pace|qrt|tyle)|mfrac|mroot|mtext|mt(able|r|d)|m(under|over|underover)"
)
_ATTRIBUTES = (
    "display",
    "stretchy",
    "fence",
    "form",
    "accent",
    "mathvariant",
    "linethickness",
    "width",
    "columnalign",
)
_FUNCTION = re.compile("(arc|a)?(sin|cos|tan|tang|tg|cot|cotg|ctg|sec|csc|cosec)h?|log|ln|lg|exp|atan2")
# What the transcriptions and SymPy write, and the converter does not know.
_RESPELLINGS = {
    r"\\begin\{(aligned|align\*?|split)\}": r"\\begin{array}{rlrlrl}",
    r"\\end\{(aligned|align\*?|split)\}": r"\\end{array}",
    r"\\tag\{([^{}]*)\}": r"\\quad (\1)",
    r"\\((?:arc)?(?:c|co)?tg|cosec|tang)(?![A-Za-z])": r"\\operatorname{\1}",
    r"\\(hline|limits|nolimits|displaystyle)(?![A-Za-z])": "",
}
_BREAKS_BEFORE = set("=<>≤≥≈+−-±∓")
_NESTING = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


def typeset(latex: str, *, in_pieces: bool = False) -> Markup:
    """The converter passes text through as it is, so its tree is written out here, escaped and filtered.

    Browsers do not wrap MathML. `in_pieces` gives several elements, between which a narrow page may break.
    """
    prepared = latex
    for pattern, spelling in _RESPELLINGS.items():
        prepared = re.sub(pattern, spelling, prepared)
    if re.search(r"\\\\|(?<!\\)&", prepared) and "\\begin" not in prepared:
        prepared = rf"\begin{{array}}{{ll}} {prepared} \end{{array}}"
    # A bracket that opens on one row and closes on the next cannot stretch.
    unstretched = re.sub(r"\\(left|right)(?![A-Za-z])\.?", "", prepared)
    for attempt in (prepared, unstretched) if len(latex) <= _LONGEST else ():
        with suppress(Exception):  # the converter has a class for each way in which LaTeX can be wrong
            tree = convert_to_element(attempt, display="block")
            pieces = (f'<math displaystyle="true">{piece}</math>' for piece in _pieces(tree[0]))
            return Markup("".join(pieces) if in_pieces else _written(tree))
    return Markup("<code>{}</code>").format(latex[:_LONGEST])


def _pieces(row: Any) -> list[str]:
    pieces, depth, after_operand = [""], 0, False
    for element in row:
        text = html.unescape(element.text or "")
        if not depth and after_operand and text in _BREAKS_BEFORE:
            pieces.append("<mrow></mrow>")  # so that the sign keeps the spacing that it has between two terms
        pieces[-1] += _written(element)
        if not depth and element.tag == "mspace" and element.get("width") in ("1em", "2em"):
            pieces.append("")
        depth = max(0, depth + _NESTING.get(text, 0))
        after_operand = element.tag != "mspace" and text not in _BREAKS_BEFORE
    return [piece for piece in pieces if piece]


def _written(element: Any) -> str:
    tag = element.tag if _TAGS.fullmatch(element.tag) else "mrow"
    text = html.unescape(element.text or "")
    attributes = {key: value for key, value in element.attrib.items() if key in _ATTRIBUTES}
    if tag in ("mi", "mo") and _FUNCTION.fullmatch(text):
        tag, attributes = "mo", {"lspace": "0.17em", "rspace": "0.12em"}
    elif attributes.get("fence"):
        attributes |= {"lspace": "0", "rspace": "0"}
    elif text and set(text) <= set("′″‴"):
        attributes = {"data-prime": ""}
    elif tag == "mtable":
        attributes["displaystyle"] = "true"
    listed = "".join(f' {key}="{escape(value)}"' for key, value in attributes.items())
    return f"<{tag}{listed}>{escape(text)}{''.join(map(_written, element))}</{tag}>"
