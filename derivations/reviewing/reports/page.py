"""A review as HTML: the formulas in order, each marked, and linked to the lines that it follows from."""

import zlib
from functools import cache
from pathlib import Path

import jinja2

from ...notation.mathml import typeset
from .review import Review
from .text import evidence, named, summary


@cache
def _template() -> jinja2.Template:
    source = Path(__file__).with_name("page.html.jinja").read_text(encoding="utf-8")
    return jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(source)


def as_html(review: Review, *, whole: bool) -> str:
    """Without `whole` it is a fragment for a notebook, where several reviews may share a page."""
    mark = zlib.crc32(repr((review.file, [x.formula for x in review.results])).encode())
    return _template().render(
        review=review,
        whole=whole,
        prefix="line" if whole else f"review-{mark:x}",
        summary=summary(review),
        typeset=typeset,
        evidence=evidence,
        named=named,
    )
