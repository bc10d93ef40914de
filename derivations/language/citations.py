"""Where a formula stands in the books."""

from dataclasses import dataclass

BOOKS = {
    "rudzki-1914": "M. P. Rudzki, Astronomia teoretyczna I, Kraków 1914",
    "krylov-1936": "A. N. Krylov, Собрание трудов VI: Астрономия, 1936, with Gauss's lectures of 1820-21",
    "ernst-1936": "M. Ernst, Teorja zaćmień i zjawisk pokrewnych, Warsaw 1936",
    "laska-1896": "W. Láska, Astronomia sferyczna, lecture notes, 1895-96",
}


@dataclass(frozen=True)
class Citation:
    """An equation of a book. `line` counts in the transcription; an equation may have no label."""

    book: str
    section: str
    label: str | None
    line: int | None

    def __str__(self) -> str:
        author = "Gauss" if self.section.startswith("§") else self.book.split("-")[0].capitalize()
        return f"{author} {self.section}" + (f" ({self.label})" if self.label else "")


def Rudzki(chapter: str, label: str | None = None, line: int | None = None) -> Citation:
    return Citation("rudzki-1914", chapter, label, line)


def Gauss(section: int, label: str | None = None, line: int | None = None) -> Citation:
    """Gauss's lectures, in Krylov's translation."""
    return Citation("krylov-1936", f"§{section}", label, line)


def Krylov(section: str, label: str | None = None, line: int | None = None) -> Citation:
    """Krylov's own papers. The section names the paper too, as in "Refraction §4"."""
    return Citation("krylov-1936", section, label, line)


def Laska(subject: str, label: str | None = None, line: int | None = None) -> Citation:
    """Láska's notes have no numbered sections."""
    return Citation("laska-1896", subject, label, line)
