"""What the terminal can show: its letters and its width."""

import codecs
import shutil
import sys
import unicodedata

_SPELLING = "sphaerica-spelling"
_SIGNS = {"°": "d", "′": "'", "″": '"', "±": "+/-", "−": "-", "–": "-", "—": "-", "×": "*", "·": "*"}
_SIGNS |= {"≈": "~", "≤": "<=", "≥": ">=", "²": "^2", "³": "^3", "…": "...", "§": "sec. ", "λ": "lambda"}


def _spelled(letter: str) -> str:
    if letter in _SIGNS:
        return _SIGNS[letter]
    match unicodedata.name(letter, "").split():
        case ["GREEK", "SMALL" | "CAPITAL" as size, "LETTER", name]:
            return name.lower() if size == "SMALL" else name.title()
        case ["LATIN", "SMALL" | "CAPITAL" as size, "LETTER", name, "WITH", *_]:
            return name.lower() if size == "SMALL" else name
    return letter.encode("ascii", "backslashreplace").decode()


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def spell_what_cannot_be_shown() -> None:
    """On a terminal that lacks them, 12°30′ becomes 12d30' and α becomes alpha."""
    codecs.register_error(_SPELLING, _spell)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=_SPELLING)


def as_shown(text: str) -> str:
    if text.isascii():
        return text
    codecs.register_error(_SPELLING, _spell)
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, _SPELLING).decode(encoding)


def keep_every_letter() -> None:
    """Data that goes to a file or a pipe is UTF-8, whatever the terminal's encoding."""
    if hasattr(sys.stdout, "reconfigure") and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors=_SPELLING)


def width() -> int | None:
    """None for a file or a pipe, which has no edge."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None
