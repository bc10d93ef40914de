"""LaTeX as MathML, which browsers typeset with no script and no download."""

import html
import re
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


def typeset(latex: str) -> Markup:
    """The converter passes text through as it is, so its tree is written out here, escaped and filtered."""
    prepared = re.sub(r"\\begin\{(aligned|align\*?|split)\}", r"\\begin{array}{rlrlrl}", latex)
    prepared = re.sub(r"\\end\{(aligned|align\*?|split)\}", r"\\end{array}", prepared)
    prepared = re.sub(r"\\tag\{([^{}]*)\}", r"\\quad (\1)", prepared)
    if "\\\\" in prepared and "\\begin" not in prepared:
        prepared = rf"\begin{{array}}{{l}} {prepared} \end{{array}}"
    try:
        if len(latex) <= _LONGEST:
            return Markup(_written(convert_to_element(prepared, display="block")))
    except Exception:  # the converter has an exception class for each way in which LaTeX can be wrong
        pass
    return Markup("<code>{}</code>").format(latex[:_LONGEST])


def _written(element: Any) -> str:
    tag = element.tag if _TAGS.fullmatch(element.tag) else "mrow"
    text = html.unescape(element.text or "")
    attributes = {key: value for key, value in element.attrib.items() if key in _ATTRIBUTES}
    if tag in ("mi", "mo") and _FUNCTION.fullmatch(text):
        tag, attributes = "mo", {"lspace": "0.17em", "rspace": "0.12em"}
    elif attributes.get("fence"):
        attributes |= {"lspace": "0", "rspace": "0"}
    elif tag == "mtable":
        attributes["displaystyle"] = "true"
    listed = "".join(f' {key}="{escape(value)}"' for key, value in attributes.items())
    return f"<{tag}{listed}>{escape(text)}{''.join(map(_written, element))}</{tag}>"
