"""What the words before a formula hint at. A hint chooses what is tried, and is never evidence."""

import re
from functools import lru_cache

# Stems, in English, German, French, Spanish, Portuguese, Polish and Russian.
_STEMS = {
    "differentiating": r"""differenti deriv[aeé] dériv ableit różniczk pochodn дифференц производн match
        compar coeffici""",
    "integrating": "integra intégr integrier całk[ouię] интегр",
    "neglecting": r"""neglect approx aprox small series to\s\w+[\s-]order taylor lineari[sz] ignor vernachl
        binomial powers\sof näher néglig pomi[jn] mał[yeaą] przybli szereg opuszcz rzędu odrzuc dokładnoś
        пренебре мал[ыоа] прибли ряд разлож разлаг порядк отбр[ао]с точност""",
    "announcing": "show prove derive claim verify zeigen montr dowie udowodn okaż pokaż докаж покаж",
    "vanishing": r"""vanish zero minim maxim extrem stationary least greatest null zeru нул наибольш
        наименьш""",
    "supposing": r"""let\b defin denot assum suppos if\b when\b case choos take\b set\b setting consider
        put\b(?!\sin\b|\sth)
        instead call\b introduc sei\b soit niech oznacz poło[żz] kład załó[żz] zakład przyjm jeżeli jeśli gdy
        przypad wprowadz пусть полож полага обознач если когда случа сдела введ""",
    "concluding": r"""hence thus therefore so\b gives? giving yields? obtain get\b becomes? substitut simplif
        follows find then\b solv rearrang reduces reads eliminat equat(?:e|ing) divid multipl combin or\b
        ^by\b ^from\b ^using\b compar differentiat integrating taking squaring adding
        leads rewrit insert plug folgt donc st[ąa]d sk[ąa]d zatem więc tedy otrzym wynika znajd czyli
        albo lub\b podstaw откуда отсюда следов следу получ найдем или име[ею] будет значит подстав""",
}
_HINTS = {hint: re.compile(rf"\b(?:{'|'.join(x.split())})", re.IGNORECASE) for hint, x in _STEMS.items()}
_GLOSS = re.compile(
    r"[\s,.;:]*(?:where|with|here|in which|wobei|mit|où|avec|donde|onde|dove|gdzie|przy ?czem|где|при ?чем"
    r"|здесь)\b[^.]{0,80}",
    re.IGNORECASE,
)
_JOINS = re.compile(r"[\s,;]*(?:[^.]{0,60}\b(?:and|und|et|y|e|i|a|oraz|zaś|и|а)\b[^.]{0,20})?[\s,]*")
_REFERENCES = re.compile(
    r"\\(?:eq|auto|c|C)?ref\s*\{([^{}]+)\}|(?:\{eq\}|:eq:)`([^`]+)`|\[[^\[\]]*\]\(#([^()]+)\)|@(eq-[\w-]+)"
    r"|\(([0-9]{1,3}(?:\.[0-9]{1,3})*[a-z]?'*(?: bis)?|[IVX]+)\)"
)
_SENTENCES = 240  # characters that are taken to bear on the formula after them


@lru_cache(maxsize=256)
def hints(prose: str) -> frozenset[str]:
    return frozenset(hint for hint, stems in _HINTS.items() if stems.search(prose[-_SENTENCES:]))


def last_sentence(prose: str) -> str:
    return re.split(r"[.!?]\s+(?=[^\W\d_])|\n\s*\n(?=\s*\S)", prose[-_SENTENCES:].strip())[-1]


def cited(prose: str) -> list[str]:
    """The labels that it refers to, the latest first."""
    found = (next(filter(None, groups)) for groups in _REFERENCES.findall(prose[-600:]))
    return [label.strip() for labels in found for label in labels.split(",")][::-1]


def is_gloss(prose: str) -> bool:
    """Whether what follows says what a letter of the last formula is: "where x = …"."""
    return bool(_GLOSS.fullmatch(prose))


def only_joins(prose: str) -> bool:
    return bool(_JOINS.fullmatch(prose))
