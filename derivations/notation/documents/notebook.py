"""The cells of a Jupyter notebook that hold text. Code and its output are left alone."""

import json
import re

from ...._files.text import tidy


def text_cells(text: str, name: str) -> list[tuple[int, str]]:
    """Each with its place among all the cells, from 0."""
    if not text.strip():
        raise ValueError(f"{name} is not a notebook: it is empty")
    try:
        whole = json.loads(text, strict=False)
        cells = whole["cells"] if "cells" in whole else [x for y in whole["worksheets"] for x in y["cells"]]
        found = []
        for number, cell in enumerate(cells):
            source = tidy("".join(cell.get("source", "")))
            if cell["cell_type"] == "heading":
                found.append((number, f"# {source}"))
            elif (
                cell["cell_type"] == "markdown"
                or re.match(r"%%(?:latex|markdown)\b", source)
                or (cell["cell_type"] == "raw" and "$$" in source)
            ):
                found.append((number, source))
    except json.JSONDecodeError as error:
        raise ValueError(f"{name} is not a notebook: its JSON is damaged at line {error.lineno}") from None
    except (KeyError, TypeError, AttributeError, RecursionError):
        raise ValueError(f"{name} is not a notebook: it has no list of cells") from None
    return found
