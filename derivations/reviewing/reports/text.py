"""A review as text for a terminal, and as annotations for GitHub Actions."""

import re
from collections.abc import Iterator, Sequence

from ..findings import listed
from .review import Review, Reviewed

NOTHING = "no formula was found: none in $…$, \\[…\\] or a math block, and no line with ="
_WIDEST = 400
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029]")


def named(review: Review, indices: Sequence[int], beside: Reviewed) -> str:
    """As "lines 3 and 7". A line of another file or cell has its whole place."""
    others = [review.results[k] for k in indices]
    near = list(dict.fromkeys(x.line for x in others if (x.file, x.cell) == (beside.file, beside.cell)))
    far = dict.fromkeys(
        x.place if x.file != beside.file else f"cell {x.cell}:{x.line}"
        for x in others
        if (x.file, x.cell) != (beside.file, beside.cell)
    )
    lines = [f"line{'s' * (len(near) > 1)} {near[0]}", *near[1:]] if near else []
    return listed([*far, *lines])


def evidence(result: Reviewed) -> str:
    if not (witness := result.witness):
        return ""
    where = ", ".join(f"{name} = {value:.6g}" for name, value in witness.values.items())
    digits = next(
        (n for n in range(6, 16) if f"{witness.left:.{n - 2}g}" != f"{witness.right:.{n - 2}g}"), 16
    )
    sides = f"the left side is {witness.left:.{digits}g} and the right {witness.right:.{digits}g}"
    return f"at {where}, {sides}" if where else sides


def details(review: Review, result: Reviewed) -> list[tuple[str, str]]:
    sources, repair = named(review, result.sources, result), ""
    if result.suggestion:
        repair = (
            f"{result.change}; proved" if "arithmetic" not in (result.reason or "") else f"{result.change}"
        )
    parts = {
        "repair": result.suggestion,
        "edit": repair,
        "from": sources,
        "provided": "; ".join(result.conditions),
        "evidence": evidence(result),
        "spoils": named(review, result.spoils, result),
    }
    return [(name, text) for name, text in parts.items() if text]


def summary(review: Review) -> str:
    if not review.results:
        return NOTHING
    counts, total = review.counts, len(review.results)

    def each(*statuses: str) -> str:
        return ", ".join(f"{counts[status]} {status}" for status in statuses if counts[status])

    established, unchecked = each("proved", "agrees"), each("given", "open", "unreadable")
    parts = [
        each("suspect", "carried") or "none suspect",
        f"{counts['proved'] + counts['agrees']} established" + f" ({established})" * bool(established),
        f"{counts['given'] + counts['open'] + counts['unreadable']} not established ({unchecked})"
        * bool(unchecked),
    ]
    return f"{total} line{'s' * (total > 1)}: {'; '.join(filter(None, parts))}"


def _block(review: Review, result: Reviewed) -> Iterator[str]:
    label = f"({result.label}) " if result.label else ""
    status = result.status + ", carrying a slip" * result.carried
    yield f"{result.place}: {label}{status}: {result.reason}"
    yield f"  {'written:':9} {result.formula[:_WIDEST]}"
    yield from (f"  {name + ':':9} {text}" for name, text in details(review, result))


def as_text(review: Review, everything: bool) -> str:
    lines = [line for result in review.suspects for line in (*_block(review, result), "")]
    lines += [f"note: {note}" for note in review.notes]
    lines.append(summary(review))
    others = [result for result in review.results if everything and result.status != "suspect"]
    lines += [line for result in others for line in ("", *_block(review, result))]
    return _CONTROLS.sub("?", "\n".join(lines))


def _escaped(text: str, *, is_property: bool = False) -> str:
    marks = "%\r\n:," if is_property else "%\r\n"
    return "".join(f"%{ord(x):02X}" if x in marks else x for x in _CONTROLS.sub("?", text))


def as_annotations(review: Review) -> str:
    lines = []
    for result in review.results:
        level = "error" if result.status == "suspect" else "warning" if result.carried else None
        if level is None:
            continue
        title = "Suspect formula" if result.status == "suspect" else "This carries a slip"
        # A notebook's lines count within a cell, which GitHub does not know of.
        where = {"line": str(result.line), "col": str(result.column)} if result.cell is None else {}
        properties = {"file": result.file or "", **where, "title": title}
        listed_ = ",".join(
            f"{key}={_escaped(value, is_property=True)}" for key, value in properties.items() if value
        )
        lines.append(f"::{level} {listed_}::{_escaped(chr(10).join(_block(review, result)))}")
    named_file = f"{review.file}: " if review.file else ""
    return "\n".join([*lines, f"::notice title=sphaerica review::{_escaped(named_file + summary(review))}"])
