"""The spellings of letters, functions and signs."""

# No symbol can have this name. Among the known names, it asks for the readings of worksheet format 1.
FORMAT_1 = "@format 1"

_LOWER = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
_GREEK_ORDER = f"{_LOWER} sigma sigma tau upsilon phi chi psi omega".split()

# By LaTeX command or typed word. Books use the variant forms for one and the same letter.
GREEK = {name: name for base in _GREEK_ORDER for name in (base, base.capitalize())}
GREEK |= {f"var{name}": name for name in GREEK}
LETTER_COMMANDS = GREEK | {
    "ell": "ℓ",
    "odot": "⊙",
    "oplus": "⊕",
    "infty": "∞",
    "varnothing": "∅",
    "hbar": "ħ",
}
LETTER_COMMANDS |= {"varpi": "ϖ", "imath": "i", "jmath": "j", "earth": "⊕", "sun": "⊙", "aleph": "ℵ"}
LETTER_COMMANDS |= {f"up{name}": letter for name, letter in GREEK.items()}
GREEK["varpi"] = "ϖ"

LETTERS = {chr(0x3B1 + k): name for k, name in enumerate(_GREEK_ORDER)}
LETTERS |= {chr(0x391 + k): name.capitalize() for k, name in enumerate(_GREEK_ORDER)}
LETTERS |= {"ϕ": "phi", "ϑ": "theta", "ϵ": "epsilon", "ϱ": "rho", "ϰ": "kappa", "µ": "mu", "∆": "Delta"}
LETTERS |= {"☉": "⊙", "♁": "⊕"} | {sign: sign for sign in "ℓ⊙⊕∞∅ħϖ☾☊♈"}

ACCENTS = {name: name for name in ("dot", "ddot", "bar", "tilde", "hat", "mathcal", "mathfrak", "mathbb")}
ACCENTS |= {name: name for name in ("dddot", "check", "breve", "mathring", "acute", "grave")}
ACCENTS |= {"overline": "bar", "widetilde": "tilde", "widehat": "hat", "mathscr": "mathcal", "cal": "mathcal"}
BOLD = ("mathbf", "boldsymbol", "bm", "pmb", "mathbfit", "symbf", "textbf", "vec", "overrightarrow", "bold")

_CIRCULAR = {
    "sin": "sin", "cos": "cos", "tan": "tan tg tang", "cot": "cot ctg cotg cotan cotang ctn", "sec": "sec",
    "csc": "csc cosec",
}  # fmt: skip
_HYPERBOLIC = {
    "sinh": "sinh",
    "cosh": "cosh",
    "tanh": "tanh tgh",
    "coth": "coth ctgh",
    "sech": "sech",
    "csch": "csch",
}
_OTHERS = ("exp", "log", "ln", "lg", "sqrt", "cbrt", "abs", "erf", "erfc")

# These are found inside a run of letters too, as in `bcosC`.
JOINABLE_FUNCTIONS = {
    word: name for name, words in (_CIRCULAR | _HYPERBOLIC).items() for word in words.split()
}
_INVERSES = {word: f"a{name}" for word, name in JOINABLE_FUNCTIONS.items() if name not in ("sech", "csch")}
JOINABLE_FUNCTIONS |= {f"arc{word}": name for word, name in _INVERSES.items()} | {
    name: name for name in _OTHERS
}

# Those with an order take it first. The elliptic integrals take the parameter m = k².
ORDERED = ("besselj", "bessely", "legendre", "chebyshevt", "chebyshevu")
SEVERAL_ARGUMENTS = ("atan2", "max", "min", "hypot", "elliptic_f", "diag", *ORDERED)
FUNCTIONS = JOINABLE_FUNCTIONS | {name: name for name in (*_INVERSES.values(), *SEVERAL_ARGUMENTS)}
FUNCTIONS |= {f"ar{word}": name for word, name in _INVERSES.items() if name.endswith("h")}
FUNCTIONS |= {
    "arctan2": "atan2",
    "log10": "lg",
    "sign": "sign",
    "sgn": "sign",
    "floor": "floor",
    "Abs": "abs",
    "ceil": "ceiling",
}
FUNCTIONS |= {name: name for name in ("hav", "conj", "det", "trace", "elliptic_k", "elliptic_e")}
# These could be products of letters, so they count only as commands or in upright type.
UPRIGHT_FUNCTIONS = FUNCTIONS | {
    "sh": "sinh",
    "ch": "cosh",
    "th": "tanh",
    "cth": "coth",
    "l.": "lg",
    "lognat": "ln",
    "sinc": "sinc",
    "tr": "trace",
    "Tr": "trace",
    "Re": "Re",
    "Im": "Im",
    "arg": "arg",
    "Arg": "arg",
}
VECTOR_OPERATORS = {"grad": "", "div": "·", "curl": "×", "rot": "×"}
UPRIGHT_FUNCTIONS |= {f"{word}hyp": f"{name}h" for name, words in _CIRCULAR.items() for word in words.split()}

_BRACKETS = (
    ("(", ")", "("),
    ("[", "]", "["),
    ("\\lbrack", "\\rbrack", "["),
    ("{", "}", "{"),
    ("\\{", "\\}", "\\{"),
    ("\\lbrace", "\\rbrace", "\\{"),
    ("⟨", "⟩", "⟨"),
    ("\\langle", "\\rangle", "⟨"),
    ("\\lfloor", "\\rfloor", "⌊"),
    ("⌊", "⌋", "⌊"),
    ("\\lceil", "\\rceil", "⌈"),
    ("⌈", "⌉", "⌈"),
)
SIGNS = {
    "+": ("SIGN", "+"), "±": ("SIGN", "±"), "∓": ("SIGN", "∓"), "\\pm": ("SIGN", "±"), "\\mp": ("SIGN", "∓"),
    **dict.fromkeys("-−–—‐‑", ("SIGN", "-")),
    **dict.fromkeys(("*", "∗", "\\ast"), ("TIMES", "*")),
    **dict.fromkeys(("·", "⋅", "∙", "•", "\\cdot", "\\bullet", "\\cdotp", "\\centerdot"), ("TIMES", "·")),
    **dict.fromkeys(("×", "⨯", "∧", "\\times", "\\wedge"), ("TIMES", "×")),
    **dict.fromkeys(("/", "⁄", "∕", "÷", "\\div"), ("SLASH", "/")),
    **dict.fromkeys(("=", "=="), ("RELATION", "=")), **dict.fromkeys(("≡", "\\equiv"), ("RELATION", "≡")),
    **dict.fromkeys((":=", "≔", "≜", "\\coloneqq", "\\coloneq", "\\triangleq"), ("RELATION", ":=")),
    "\\doteq": ("RELATION", "≈"),
    **dict.fromkeys(("=:", "≕", "\\eqqcolon"), ("RELATION", "=:")),
    **dict.fromkeys(("∝", "\\propto"), ("RELATION", "∝")), **dict.fromkeys(("∈", "\\in"), ("RELATION", "∈")),
    **dict.fromkeys(("∼", "\\sim", "\\lesssim", "\\gtrsim", "≲", "≳"), ("RELATION", "∼")),
    **dict.fromkeys(("≪", "\\ll"), ("RELATION", "≪")), **dict.fromkeys(("≫", "\\gg"), ("RELATION", "≫")),
    **dict.fromkeys(("→", "->", "\\to", "\\rightarrow", "\\longrightarrow", "\\mapsto"), ("RELATION", "→")),
    **dict.fromkeys(("←", "\\gets", "\\leftarrow"), ("RELATION", "←")),
    **dict.fromkeys(("⇒", "⟹", "=>", "\\Rightarrow", "\\implies", "\\Longrightarrow"), ("IMPLIES", "⇒")),
    **dict.fromkeys(("⇐", "⟸", "\\Leftarrow", "\\impliedby", "\\Longleftarrow"), ("IMPLIES", "⇐")),
    **dict.fromkeys(("⇔", "⟺", "<=>", "\\Leftrightarrow", "\\iff"), ("IMPLIES", "⇔")),
    "\\Longleftrightarrow": ("IMPLIES", "⇔"),
    **dict.fromkeys(("∴", "\\therefore"), ("TEXT", "therefore")),
    "\\because": ("TEXT", "because"),
    **dict.fromkeys(("∀", "\\forall"), ("TEXT", "for all")),
    "\\land": ("TEXT", "and"), "\\lor": ("TEXT", "or"),
    **dict.fromkeys(("∇", "\\nabla"), ("NABLA", "∇")), "\\lim": ("BIG", "limit"),
    **dict.fromkeys(("\\top", "\\intercal", "⊤"), ("TRANSPOSED", "T")),
    "ᵀ": ("BANG", "T"), "!!": ("BANG", "!!"),
    **dict.fromkeys(("≈", "≃", "≅", "~=", "\\approx", "\\simeq", "\\cong", "\\approxeq"), ("RELATION", "≈")),
    **dict.fromkeys(("<=", "≤", "⩽", "\\le", "\\leq", "\\leqslant"), ("RELATION", "<=")),
    **dict.fromkeys((">=", "≥", "⩾", "\\ge", "\\geq", "\\geqslant"), ("RELATION", ">=")),
    **dict.fromkeys(("≠", "\\ne", "\\neq"), ("RELATION", "≠")),
    **dict.fromkeys(("<", "\\lt"), ("RELATION", "<")), **dict.fromkeys((">", "\\gt"), ("RELATION", ">")),
    **dict.fromkeys(("^", "**"), ("POWER", "^")),
    **dict.fromkeys(("...", "…", "⋯", "\\dots", "\\ldots", "\\cdots", "\\vdots", "\\ddots"), ("DOTS", "…")),
    **dict.fromkeys(("\\dotsb", "\\dotsc", "\\dotsm", "\\hdots"), ("DOTS", "…")),
    **dict.fromkeys(("\\frac", "\\dfrac", "\\tfrac", "\\cfrac"), ("FRAC", "frac")),
    **dict.fromkeys(("\\binom", "\\dbinom", "\\tbinom"), ("FRAC", "binomial")),
    **dict.fromkeys(("√", "\\sqrt"), ("ROOT", "2")), "∛": ("ROOT", "3"),
    **dict.fromkeys(("∫", "\\int"), ("BIG", "integral")), **dict.fromkeys(("∑", "\\sum"), ("BIG", "sum")),
    **dict.fromkeys(("∏", "\\prod"), ("BIG", "product")), **dict.fromkeys(("∂", "\\partial"), ("D", "∂")),
    **dict.fromkeys(("|", "\\|", "\\vert", "\\lvert", "\\rvert", "\\mid"), ("BAR", "|")),
    **dict.fromkeys(("‖", "\\Vert", "\\lVert", "\\rVert"), ("BAR", "|")),
    "&": ("GAP", "&"), **dict.fromkeys(("\\quad", "\\qquad", "\\hfill"), ("GAP", "")),
    **dict.fromkeys(("\\\\", "\\hline", "\\cr", "\\newline"), ("BREAK", "")),
    **{opening: ("OPEN", pair) for opening, _, pair in _BRACKETS},
    **{closing: ("CLOSE", pair) for _, closing, pair in _BRACKETS},
    ",": ("COMMA", ","), ";": ("COMMA", ";"), ".": ("POINT", "."), ":": ("COLON", ":"), "!": ("BANG", "!"),
    "_": ("UNDER", "_"),
}  # fmt: skip

SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n", strict=True))
SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
FRACTIONS = {"½": "12", "⅓": "13", "⅔": "23", "¼": "14", "¾": "34", "⅙": "16", "⅛": "18"}
FRACTIONS |= {"⅕": "15", "⅖": "25", "⅗": "35", "⅘": "45", "⅚": "56", "⅜": "38", "⅝": "58", "⅞": "78"}

# Words that join statements. They are never the name of a quantity.
CONDITIONS = ("for", "if", "when", "whenever", "where", "with", "provided", "given", "assuming")
CONNECTIVES = (
    *CONDITIONS, "and", "or", "so", "then", "thus", "hence", "therefore", "as", "at", "since", "because",
    "by", "but", "i.e.", "ie", "that", "is", "in", "on", "to", "from", "of", "not", "iff", "implies",
    "otherwise", "else", "gives", "using", "only", "s.t.", "such", "subject", "all", "let",
)  # fmt: skip
