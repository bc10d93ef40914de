"""How much `review` finds, establishes and falsely accuses, and how long it takes.

    python benchmarks/review.py [--shared FOLDER] [derivations] [speed] [BOOK ...]

The folder holds cases/derivations, with its labels, and the transcriptions under books. They are not part of
this repository, and without them only the speed is measured.
"""

import argparse
import json
import resource
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

from sphaerica.derivations import Review, Reviewed, books, review, review_file

ESTABLISHED = ("proved", "agrees")
BOOKS = ("laska-1896", "ernst-1936", "rudzki-1914", "krylov-1936")
# Ten equations with one slip. Each copy has letters of its own.
CHAPTER = r"""
# Part @
A point moves so that
$$x_@ = a_@ (\cos E_@ - e_@), \qquad y_@ = b_@ \sin E_@, \qquad b_@^2 = a_@^2 (1 - e_@^2)$$
Its distance is given by
$$r_@^2 = x_@^2 + y_@^2 = a_@^2 (1 - e_@ \cos E_@)^2$$
and so
$$r_@ = a_@ - a_@ e_@ \cos E_@$$
Differentiating gives
$$\frac{dr_@}{dE_@} = a_@ e_@ \sin E_@$$
With
$$x_@ = r_@ \cos v_@$$
we find
$$\cos v_@ = \frac{\cos E_@ - e_@}{1 + e_@ \cos E_@}$$
and
$$r_@ (1 + e_@ \cos v_@) = \frac{b_@^2}{a_@}$$
"""
missed: list[str] = []


def row(title: str, count: int, total: int, *, least: float | None = None, most: float | None = None) -> None:
    share = 100 * count / max(total, 1)
    miss = (least is not None and share < least) or (most is not None and share > most)
    target = f"at least {least:g}%" if least is not None else f"at most {most:g}%" if most is not None else ""
    missed.extend([title] * miss)
    print(f"{title:58}{count:5} of{total:5}{share:7.1f}%   {target}{'  MISSED' * miss}", flush=True)


def is_established(results: list[Reviewed]) -> bool:
    return bool(results) and all(x.status in ESTABLISHED and not x.carried for x in results)


def is_accused(results: list[Reviewed]) -> bool:
    return any(result.status == "suspect" for result in results)


def proofs(title: str, reviews: list[Review]) -> None:
    counts = sum((Counter(one.counts) for one in reviews), Counter[str]())
    row(
        f"{title}: proved, of the lines established",
        counts["proved"],
        counts["proved"] + counts["agrees"],
        least=50,
    )


def derivations(folder: Path) -> None:
    labelled: dict[str, list[list[Reviewed]]] = defaultdict(list)
    reviews = []
    for name, labels in json.loads((folder / "labels.json").read_text(encoding="utf-8")).items():
        reviews.append(review_file(folder / name))
        for kind, places in labels.items():
            for place in places:
                first, last = place["lines"]
                where = (folder / place.get("file", name)).resolve(), place.get("cell")
                found = [x for x in reviews[-1] if (Path(x.file or "").resolve(), x.cell) == where]
                labelled[kind].append([x for x in found if first <= x.line <= last])
    wrong, carried, follows = labelled["wrong"], labelled["carried"], labelled["follows"]
    others = [*carried, *follows, *labelled["given"]]
    row("derivations: slips found", sum(map(is_accused, wrong)), len(wrong), least=90)
    row("derivations: steps established", sum(map(is_established, follows)), len(follows), least=85)
    row("derivations: false alarms", sum(map(is_accused, others)), len(others), most=0)
    spoilt = [*wrong, *carried]
    row("derivations: wrong lines established", sum(map(is_established, spoilt)), len(spoilt), most=0)
    proofs("derivations", reviews)


def book(path: Path) -> None:
    """The concordance is read only here, to mark what was found."""
    found = review_file(path)
    text = path.read_text(encoding="utf-8").split("\n")
    by_line = defaultdict(list)
    for result in found:
        by_line[result.line].append(result)

    def results(first: int) -> list[Reviewed]:
        last, marks = first, text[first - 1].count("$$")
        while marks % 2 and last < min(first + 30, len(text)):
            last, marks = last + 1, marks + text[last].count("$$")
        return [result for line in range(first, last + 1) for result in by_line[line]]

    sheets = [sheet for sheet in books.worksheets().values() if sheet.parent.name == path.stem]
    steps = [(step, step.book_line) for sheet in sheets for step in books.read(sheet)[1] if step.book_line]
    errata = [results(line) for x, line in steps if x.corrections and books.cause_of(x) != "number"]
    right = [results(line) for x, line in steps if not (x.corrections or x.kind or x.readings)]
    row(f"{path.stem}: formula errata found", sum(map(is_accused, errata)), len(errata), least=40)
    row(f"{path.stem}: right entries established", sum(map(is_established, right)), len(right), least=55)
    row(f"{path.stem}: right entries accused", sum(map(is_accused, right)), len(right), most=2)
    row(f"{path.stem}: errata established", sum(map(is_established, errata)), len(errata), most=0)
    proofs(path.stem, [found])


def processor_seconds() -> float:
    return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))


def speed() -> None:
    costs = []
    for copies in (10, 100):
        start, clock = processor_seconds(), time.perf_counter()
        found = review("".join(CHAPTER.replace("@", f"{{{k}}}") for k in range(copies)))
        seconds, wall = processor_seconds() - start, time.perf_counter() - clock
        memory = max(
            resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
        )
        costs.append(seconds / len(found))
        miss = seconds > 0.3 * len(found) or costs[-1] > 1.5 * costs[0] or len(found.suspects) != copies
        missed.extend(["speed"] * miss)
        print(
            f"{len(found)} equations, {len(found.suspects)} of {copies} slips found: {wall:.1f} s "
            f"({seconds:.1f} s of processor time), {memory / 1024:.0f} MiB; "
            f"the target is {0.3 * len(found):.0f} s{'  MISSED' * miss}"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path(__file__).resolve().parents[2] / "shared")
    parser.add_argument("parts", nargs="*", default=["speed", "derivations", *BOOKS])
    options = parser.parse_args()
    for part in options.parts:
        source = options.shared / ("cases/derivations" if part == "derivations" else f"books/{part}.txt")
        if part == "speed":
            speed()
        elif not source.exists():
            print(f"{part}: not measured, since {source} is absent")
        else:
            (derivations if part == "derivations" else book)(source)
    sys.exit(bool(missed))
