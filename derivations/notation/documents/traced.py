"""Text that remembers, for each character, what part of the user's files it came from."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+\Z")


@dataclass(frozen=True, slots=True)
class Traced:
    """A character that was typed spans itself. One that a macro made spans the whole call."""

    text: str = ""
    starts: Sequence[int] = ()
    ends: Sequence[int] = ()

    @staticmethod
    def typed(text: str, start: int) -> "Traced":
        return Traced(text, range(start, start + len(text)), range(start + 1, start + len(text) + 1))

    @staticmethod
    def made(text: str, start: int, end: int) -> "Traced":
        return Traced(text, [start] * len(text), [end] * len(text))

    def __len__(self) -> int:
        return len(self.text)

    def __getitem__(self, part: slice) -> "Traced":
        return Traced(self.text[part], self.starts[part], self.ends[part])

    def masked(self, text: str) -> "Traced":
        """With another text of the same length."""
        return Traced(text, self.starts, self.ends)

    def stripped(self) -> "Traced":
        return self[len(self.text) - len(self.text.lstrip()) : len(self.text.rstrip())]

    def instead(self, text: str) -> "Traced":
        """Other text that stands for all of this."""
        return Traced.made(text, self.starts[0], max(self.ends[0], self.ends[-1]))

    def substituted(
        self, pattern: re.Pattern[str], new: "Callable[[re.Match[str]], str | Traced]"
    ) -> "Traced":
        parts, reached = [], 0
        for found in pattern.finditer(self.text):
            made = new(found)
            old = self[found.start() : found.end()]
            parts += [self[reached : found.start()], old.instead(made) if isinstance(made, str) else made]
            reached = found.end()
        return joined([*parts, self[reached:]]) if parts else self


def joined(parts: Iterable[Traced]) -> Traced:
    """A blank keeps a command that ends one part from running into a letter that opens the next."""
    texts: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    for part in filter(None, parts):
        if texts and part.text[0].isalpha() and _ENDS_IN_COMMAND.search(texts[-1][-40:]):
            texts.append(" ")
            starts.append(starts[-1])
            ends.append(ends[-1])
        texts.append(part.text)
        starts += part.starts
        ends += part.ends
    return Traced("".join(texts), starts, ends)
