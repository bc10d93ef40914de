"""TeX's input: a stack of texts, from which a macro takes its arguments."""

import re
from dataclasses import dataclass
from pathlib import Path

from .sources import MARK, Refused
from .traced import Traced

_BLANKS = re.compile(rf"[ \t{MARK}]*(?:\n[ \t{MARK}]*)?")
_TOKEN = re.compile(r"\\[A-Za-z@]+|\\.|.", re.DOTALL)
_PAIRS = {"{": "}", "[": "]", "(": ")", "|": "|"}
_NESTING = re.compile(r"\\.|[{}\[\]()|]", re.DOTALL)


@dataclass(slots=True)
class Frame:
    traced: Traced
    at: int = 0
    file: Path | None = None
    is_expansion: bool = False


def closing(text: str, start: int) -> int | None:
    """Where the bracket that opens at `start` closes. Braces hide brackets of other kinds."""
    opener, closer = text[start], _PAIRS[text[start]]
    braces = depth = 0
    for found in _NESTING.finditer(text, start + 1, start + 200_000):
        sign = found[0]
        if not braces and sign == closer and not depth:
            return found.start()
        if sign in "{}":
            braces += 1 if sign == "{" else -1
            if braces < 0:
                break
        elif not braces:
            depth += (sign == opener) - (sign == closer)
    return None


class Stream:
    def __init__(self, traced: Traced, file: Path | None = None) -> None:
        self.frames = [Frame(traced, file=file)]
        self.reached = 0  # the end, in the user's file, of what was last taken

    def _ahead(self, blanks: bool = True) -> tuple[Frame, int] | None:
        for frame in reversed(self.frames):
            skipped = _BLANKS.match(frame.traced.text, frame.at) if blanks else None
            at = skipped.end() if skipped else frame.at
            if at < len(frame.traced):
                return frame, at
            if not frame.is_expansion:
                break
        return None

    def _take(self, frame: Frame, start: int, end: int) -> Traced:
        while self.frames[-1] is not frame:
            self.frames.pop()
        frame.at, self.reached = end, max(self.reached, frame.traced.ends[end - 1])
        return frame.traced[start:end]

    def peek(self, *, blanks: bool = True) -> str:
        ahead = self._ahead(blanks)
        return ahead[0].traced.text[ahead[1]] if ahead else ""

    def match(self, pattern: re.Pattern[str] | str, *, blanks: bool = True) -> Traced | None:
        ahead = self._ahead(blanks)
        found = ahead and re.compile(pattern).match(ahead[0].traced.text, ahead[1])
        return self._take(ahead[0], *found.span()) if ahead and found and found[0] else None

    def star(self) -> bool:
        return self.match(r"\*", blanks=False) is not None

    def bracketed(self, opener: str, *, blanks: bool = True) -> Traced | None:
        """What stands between the brackets, if the next character opens them."""
        ahead = self._ahead(blanks)
        if not ahead or ahead[0].traced.text[ahead[1]] != opener:
            return None
        end = closing(ahead[0].traced.text, ahead[1])
        if end is None:
            raise Refused(f"a {opener} after it is never closed")
        return self._take(ahead[0], ahead[1], end + 1)[1:-1]

    def argument(self) -> Traced:
        """A group less its braces, or one token."""
        found = self.bracketed("{")
        if found is None and self.peek() not in "}$&":
            found = self.match(_TOKEN)
        if found is None:
            raise Refused("an argument is missing")
        return found

    def until(self, delimiter: str) -> Traced:
        """The argument of a \\def that ends at some text of the author's choosing."""
        if ahead := self._ahead(blanks=False):
            frame, start = ahead
            text, at = frame.traced.text, start
            while at < min(len(text), start + 50_000):
                if text.startswith(delimiter, at):
                    return self._take(frame, start, at + len(delimiter))[: at - start]
                at = (closing(text, at) or len(text) if text[at] == "{" else at) + 1
        raise Refused(f"an argument must end in {delimiter}")
