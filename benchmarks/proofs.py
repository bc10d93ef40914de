"""How quick the prover is, in processor time, and how often a refuted formula gets the right repair."""

import os
import random
import statistics
import subprocess
import sys
import time
from collections import Counter

from sympy import Derivative, Integral

from sphaerica.derivations import Setting, prove
from sphaerica.derivations.checking import diagnosis
from sphaerica.derivations.checking.claims import Precision
from sphaerica.derivations.checking.context import Context
from sphaerica.derivations.checking.judging import judge
from sphaerica.derivations.language.claims import Claim, claim_text
from sphaerica.derivations.proof.mutants import mutants
from sphaerica.derivations.sphere.settings import triangle
from sphaerica.derivations.topics import topic

MUTANTS = 200
os.environ.pop("SPHAERICA_CACHE", None)


def stated_claims(*names: str) -> list[tuple[Claim, Setting]]:
    """Those that read as a book's formulas do: the theorems', and not the kernels' ties."""
    ties = {kernel.tie for name in names for kernel in topic(name).kernels}
    theorems = [theorem for name in names for theorem in topic(name).theorems if theorem not in ties]
    theorems = [theorem for theorem in theorems if theorem.module.endswith(".theorems")]
    found = [(claim, theorem.setting) for theorem in theorems for claim in theorem.claims]
    return [
        (claim, setting)
        for claim, setting in found
        if getattr(claim, "rel_op", "") == "=="
        and len(claim_text(claim)) < 200
        and not claim.has(Derivative, Integral)  # type: ignore[union-attr]
    ]


def triangle_identities() -> None:
    times = []
    for claim, setting in stated_claims("sphere"):
        if setting is triangle:
            start = time.process_time()
            assert prove(claim, setting).proved
            times.append(1000 * (time.process_time() - start))
    print(f"{len(times)} identities: median {statistics.median(times):.0f} ms, most {max(times):.0f}")


def cold_start() -> None:
    command = [
        sys.executable,
        "-m",
        "sphaerica",
        "check",
        "cos a = cos b cos c + sin b sin c cos A",
        "--setting",
        "triangle",
    ]
    times = []
    for _ in range(5):
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    print(f"one check from a cold start: median {statistics.median(times):.2f} s of wall time")


def repairs() -> None:
    """SymPy makes and prints the mutants, so the repair cannot lean on how they were made."""
    chance, claims = random.Random(1914), stated_claims("sphere", "coordinates", "kepler")
    tried: Counter[str] = Counter()
    right: Counter[str] = Counter()
    times = []
    while tried.total() < MUTANTS:
        claim, setting = chance.choice(claims)
        options = list(mutants(claim, list(setting.symbols.values())))
        kind = chance.choice(sorted({kind for kind, _ in options}))
        mutant, context = chance.choice([one for its, one in options if its == kind]), Context.of(setting)
        if prove(mutant, setting, seconds=2).status != "refuted":
            continue
        (link,) = context.links(claim_text(mutant))
        start = time.process_time()
        judge(link, context, Precision(), 5)
        suggestion = diagnosis.diagnose(link, context, Precision()).suggestion
        times.append(time.process_time() - start)
        tried[kind] += 1
        if suggestion and restores(suggestion, claim, context):
            right[kind] += 1
        elif "--misses" in sys.argv:
            print(f"{kind}: {claim_text(claim)}\n    {link.text}\n    {suggestion}")
    print(
        f"the original restored for {right.total()} of {MUTANTS} mutants:",
        ", ".join(f"{k} {right[k]}/{n}" for k, n in sorted(tried.items())),
    )
    print(f"verdict and diagnosis: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s")


def restores(suggestion: str, claim: Claim, context: Context) -> bool:
    """Whether it is the original equation, but for a number that multiplies both sides."""
    (link,) = context.links(suggestion)
    left, right = map(context.meaning().of, (link.left, link.right))
    return bool(((left - right) / (claim.lhs - claim.rhs)).factor().is_number)


if __name__ == "__main__":
    triangle_identities()
    cold_start()
    repairs()
