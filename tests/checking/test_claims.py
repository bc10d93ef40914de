"""Statements of the sort that texts on mechanics print. Their truth is model-labelled, from those texts."""

import json
from pathlib import Path

import pytest

from sphaerica.derivations import check, check_file
from sphaerica.derivations.checking import deciding, diagnosis, running
from sphaerica.derivations.checking.claims import Precision
from sphaerica.derivations.checking.context import Context
from sphaerica.derivations.checking.judging import judge

VERDICTS = {"T": "proved", "F": "refuted", "A": "undecided", "U": "unreadable"}


def claims():
    """Each line is a verdict, a formula, and its options after ;;."""
    for line in Path(__file__).with_name("claims.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            text, *options = line[2:].split(" ;; ")
            yield pytest.param(
                text, [option.split(" ", 1) for option in options], VERDICTS[line[0]], id=line[2:]
            )


def keywords(pairs):
    found = {}
    for name, value in pairs:
        found[name] = value if name in ("setting", "order") else [*found.get(name, []), value]
    return found


@pytest.fixture
def undiagnosed(monkeypatch):
    monkeypatch.setattr(running, "_diagnosed", lambda *_: diagnosis.Diagnosis())


@pytest.mark.parametrize(("text", "options", "verdict"), list(claims()))
def test_a_claim_gets_its_verdict(undiagnosed, text, options, verdict):
    report = check(text, seconds=30, **keywords(options))
    assert report.verdict == verdict, str(report)
    assert "fault" not in str(report)


@pytest.mark.parametrize("name", ["soundness", "mathematics"])
def test_no_published_case_gets_a_wrong_verdict(undiagnosed, shared, tmp_path, name):
    cases, right, wrong = json.loads(shared(f"cases/{name}.json").read_text(encoding="utf-8")), [], []
    for case in cases:
        flags = case.get("options") or []
        options = keywords((flag[2:], value) for flag, value in zip(flags[::2], flags[1::2], strict=True))
        if case.get("file"):
            (path := tmp_path / case["file"]).write_text(case["text"], encoding="utf-8")
        verdict = (
            check_file(path, **options) if case.get("file") else check(case["text"], **options)
        ).verdict
        wanted = {"true": "proved", "false": "refuted"}.get(case["truth"], "undecided")
        (right if verdict == wanted else wrong if verdict in ("proved", "refuted") else []).append(
            case["text"]
        )
    assert wrong == []
    assert len(right) >= 0.9 * len(cases)


@pytest.mark.parametrize(
    ("text", "suggestion"),
    [
        (
            r"\mathbf a\times\mathbf b=\mathbf b\times\mathbf a",
            r"\mathbf a\times\mathbf b=-\mathbf b\times\mathbf a",
        ),
        (r"\frac{d}{dt}(xy)=\dot xy-x\dot y", r"\frac{d}{dt}(xy)=\dot xy+x\dot y"),
        (r"\cos(ix)=\sinh x", r"\cos(ix)=\cosh x"),
        (r"x^2=9\Rightarrow x^4=80", r"x^4=81"),
        ("x = y", None),
    ],
)
def test_a_repair_is_proved_and_is_no_tautology(text, suggestion):
    assert check(text)[0].suggestion == suggestion


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (r"3\,\mathrm m+2\,\mathrm s=5\,\mathrm m", "a sum has one term in m and another in s"),
        ("R_3(a)R_3(b)=R_3(a+b)", "with R as turning the frame"),
        ("(AB)^T=B^TA^T", "for matrices of any size"),
        (r"\mathbf r\cdot\mathbf r=r^2", r"r is read as the length of \mathbf{r}"),
        ("1,500 = 1.5", "read as 1500 = 1.5 it is refuted"),
        (r"\mathbf a\cdot\mathbf b=\mathbf a", "the left side is a number, and the right a vector"),
    ],
)
def test_the_result_shows_its_reading(undiagnosed, text, said):
    assert said in str(check(text))


@pytest.mark.parametrize(
    ("written", "misread"),
    [
        ("sin 2x = 2 sin x", "sin 2x = 2 sin x cos x"),
        ("(a + b)^2 = a^2 + 2ab + b^2", "(a + b)^2 = a^2 + b^2"),
        (r"\mathbf a\times\mathbf b=\mathbf b\times\mathbf a", "x = x"),
        (r"\frac{d}{dx}(xy) = y - x\frac{dy}{dx}", "x = x"),
        (r"\nabla\cdot\mathbf r=1", "x = x"),
        (r"\int_0^1 x^2\,dx = \frac12", "x = x"),
        (r"\sum_{k=1}^n k = n^2", "x = x"),
        (r"\sum_{k=0}^\infty 2^{-k} = 3", "x = x"),
        (r"\lim_{x\to0}\frac{\sin x}{x} = 2", "x = x"),
        (r"e^{ix} = \cos x - i\sin x", "x = x"),
        ("x^2 >= x^4", "x = x"),
        ("cos x ≈ 1 + x^2/2", "cos x ≈ 1 - x^2/2"),
        ("π ≈ 3.1418", "π ≈ 3.1416"),
    ],
)
def test_the_second_opinion_stops_a_verdict_on_a_misreading(monkeypatch, written, misread):
    (link,), (other,) = Context().links(written), Context().links(misread)
    monkeypatch.setattr(deciding, "judge", lambda _, *rest: judge(other, *rest))
    verdict = deciding.decide(link, Context(), Precision(), 30).verdict
    assert verdict.status == "undecided"
    assert "a fault of Sphaerica's" in verdict.reason


@pytest.mark.parametrize(
    ("page", "verdicts"),
    [
        ("@let \\dot x = 3x\n\n$$\\dot x^2 = 9x^2$$\n$$1,500 = 1.5$$", "pp"),
        ("@let A = P_1(x + y)\n\n$$A = P_1 x + P_1 y$$", "p"),
        ("@free x\n\n$$\\frac{d}{dt}(tx) = x + t\\dot x$$", "r"),
        ("@format 2\n@free x\n\n$$\\frac{d}{dt}(tx) = x + t\\dot x$$", "p"),
        (
            "@format 2\n@let \\mathbf h = \\mathbf r \\times \\mathbf v\n\n"
            "$$\\mathbf h \\cdot \\mathbf r = 0$$",
            "p",
        ),
        ("$$f(x) := x^2$$\n$$s \\equiv a + b$$\n$$f'(s) = 2a + 2b$$", "p"),
        ("$$\\mathbf c = \\mathbf a \\times \\mathbf b$$\n$$\\mathbf c \\cdot \\mathbf a = 0$$", "p"),
    ],
)
def test_a_worksheet_has_the_readings_of_its_format(undiagnosed, tmp_path, page, verdicts):
    (path := tmp_path / "page.md").write_text(page, encoding="utf-8")
    assert "".join(result.verdict[0] for result in check_file(path)) == verdicts
