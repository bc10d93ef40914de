"""Reading a text file however it was saved. It imports nothing of ours, so every layer may use it."""

import codecs
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from os import PathLike
from pathlib import Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {
    b"PK\x03\x04": "a zip archive, such as .xlsx or .docx",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
    b"\xd0\xcf\x11\xe0": "an Office document, such as .xls or .doc",
    b"{\\rtf": "rich text (RTF)",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "mac_roman", "cp437")
# For each East Asian code page, the codes of its kana and of its everyday characters, which come first.
_WIDE_PAGES = {
    "cp949": (b"\xb0\xa1", b"\xc8\xfe"),
    "gbk": (b"\xb0\xa1", b"\xd7\xf9"),
    "cp932": (b"\x82\x9f", b"\x98\x72"),
    "cp950": (b"\xa4\x40", b"\xc6\x7e"),
}
_SAMPLE_BYTES = 200_000
_ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_COLOURS = re.compile(r"\x1b\[[\d;]*[mK]")
# The joiners are part of Persian and Indic words and of emoji, and stray beside ASCII.
_INVISIBLE = re.compile(
    "[\ufeff\u200b\u200e\u200f\u2060\u00ad\x1a]|(?<![^\0-\x7f])[\u200c\u200d]+|[\u200c\u200d]+(?![^\0-\x7f])"
)
_WIDE_NUMERALS = str.maketrans("０１２３４５６７８９＋－．", "0123456789+-.")
_COMMON_SIGNS = "°²³¹·×÷±½¼¾–—‘’“”„…§µ\u00a0"
# Cyrillic letters that Russian lacks, a sign after that of degrees or before a capital, a power in a word.
_SELDOM = re.compile(r"[Ђ-Џђ-џҐґ]|°[^\0-\x7f\u00a0’”]|[^\0-\x7f][±µ][Ά-ΩА-Я]|[A-Za-z][¹³][aeouy][a-z]")
_WIDE_SIGNS = "′″℃№、。，：（）・ー\u3000"


def read_text(path: str | PathLike[str]) -> str:
    """The text, with plain spaces and line feeds. Raises ValueError, with the cause, if it is not text."""
    return read_with_code_page(path)[0]


def read_with_code_page(
    path: str | PathLike[str], merit: Callable[[str], int] = lambda text: 0
) -> tuple[str, str | None]:
    """The text, and the legacy code page that it was guessed to be in, if it is not Unicode.

    A few letters are too few to show their code page, so a caller who expects certain words gives a `merit`.
    """
    return decoded(Path(path).read_bytes(), str(path), merit)


def decoded(data: bytes, path: str, merit: Callable[[str], int] = lambda text: 0) -> tuple[str, str | None]:
    page = None
    for start, kind in _BINARY.items():
        if data.startswith(start):
            raise ValueError(f"{path} is {kind}, not a text file; save it as plain text")
    wide = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if not wide and data.count(0) * 8 > len(data):
        wide = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        if wide:
            raise ValueError(
                f"{path} is not a text file, or is UTF-16 and damaged at byte {error.start}"
            ) from None
        # UTF-8 with a stray byte is still UTF-8: a code page's letters seldom pair up into valid sequences.
        lenient = data.decode("utf-8", "replace")
        if (
            sum(not letter.isascii() for letter in lenient) > 2 * lenient.count("\ufffd")
            and "\0" not in lenient
        ):
            return tidy(lenient), None
        sample = data[error.start - min(error.start, _SAMPLE_BYTES // 2) :][:_SAMPLE_BYTES]
        readings = {page: sample.decode(page, "replace") for page in (*_CODE_PAGES, *_WIDE_PAGES)}
        page = min(readings, key=lambda page: (-merit(readings[page]), _strangeness(readings[page], page)))
        text = data.decode(page, "replace")
    if "\0" in text:
        raise ValueError(f"{path} is not a text file: it holds zero bytes")
    return tidy(text), page


def tidy(text: str) -> str:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = _COLOURS.sub("", text)
    if text.isascii() and "\x1a" not in text:
        return text
    return unicodedata.normalize(
        "NFC", _INVISIBLE.sub("", _ODD_SPACES.sub(" ", text.translate(_WIDE_NUMERALS)))
    )


def unfenced(text: str) -> str:
    """Data copied from a page, without its Markdown fences and // remarks. Lines keep their numbers."""
    return re.sub(r"(?m)^ *(```|~~~|//).*$", "", text)


def _strangeness(text: str, page: str) -> float:
    """How unlike writing a decoding is: rare signs, and words that mix alphabets or are all accents."""
    if page in _WIDE_PAGES:
        return sum(count * _rarity(letter, page) for letter, count in Counter(text).items())
    score = 3.0 * sum(not (c.isascii() or c.isalpha() or c in _COMMON_SIGNS) for c in text)
    score += 0.25 * len(_SELDOM.findall(text))
    for word in re.findall(r"[^\W\d_]+", re.sub(f"[{_COMMON_SIGNS}]", " ", text)):
        if not word.isascii():
            alphabets = {unicodedata.name(letter, "?").split()[0] for letter in word}
            accents = sum(not letter.isascii() for letter in word)
            score += 2 * (len(alphabets) - 1) + sum(map(str.isupper, word[1:])) * (not word.isupper())
            score += accents * (alphabets == {"LATIN"} and accents == len(word))
            # A letter that stands alone in a formula is most likely Greek.
            score += 0.5 * (len(word) == 1 and alphabets != {"GREEK"})
    return score


def _rarity(letter: str, page: str) -> float:
    """Never quite nothing, so that a text which also reads well in an alphabet is taken to be in that."""
    if letter.isascii():
        return 0.0
    first, last = _WIDE_PAGES[page]
    code = letter.encode(page, "replace")
    if letter in _COMMON_SIGNS + _WIDE_SIGNS or "Α" <= letter <= "ω":
        return 0.1
    # GBK and cp949 keep their rarest characters at the low second bytes, where ASCII letters would be.
    if code < first or len(code) != 2 or code[1] < 0xA1 <= first[1]:
        return 6.0
    if "가" <= letter <= "힣":
        # Chinese shares these codes. Read as Korean it is full of tense consonants and odd finals.
        first_sound, _, *final = list(unicodedata.normalize("NFD", letter))
        return 0.2 if first_sound in "ᄁᄄᄈᄊᄍ" or not {*final} <= {*"ᆨᆫᆯᆷᆸᆼ"} else 0.07
    return 0.1 if code <= last else 1.5
