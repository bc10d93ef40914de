"""Which worksheets of the concordance a name means."""

from pathlib import Path

from ..derivations import books
from ..derivations.language.citations import BOOKS


def worksheets_named(name: str) -> list[Path]:
    """A book, such as rudzki or rudzki-1914, or one worksheet, such as rudzki/01."""
    book, _, chapter = name.lower().replace("á", "a").removesuffix(".md").partition("/")
    return [
        path
        for path in books.worksheets().values()
        if book in (path.parent.name, path.parent.name.partition("-")[0]) and path.stem.startswith(chapter)
    ]


def required_worksheets(name: str | None) -> list[Path]:
    """All of them, if there is no name."""
    paths = worksheets_named(name) if name else list(books.worksheets().values())
    if not paths:
        chapters = [path.stem for path in worksheets_named(str(name).partition("/")[0])]
        choice = f"that book has {', '.join(chapters)}" if chapters else f"the books are {', '.join(BOOKS)}"
        raise ValueError(f"there is no worksheet {name!r}; {choice}")
    return paths
