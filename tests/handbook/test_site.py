"""The site's pages and links, and the site in a real browser.

A part of the site is written for the tests. SPHAERICA_HANDBOOK may name the folder of a whole one instead.
"""

import html
import math
import os
import random
import re
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from sphaerica import angles, calendar, coordinates, eclipses, sphere, workbench
from sphaerica.derivations import books
from sphaerica.derivations.topics import all_topics
from sphaerica.workbench._handbook import content
from sphaerica.workbench._handbook.mathml import typeset
from sphaerica.workbench._handbook.public_names import public_modules

WHOLE = os.environ.get("SPHAERICA_HANDBOOK")
PARTS = ("manual", "reference", "calculators", "coordinates", "rudzki/06", "laska/01")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if WHOLE:
        return Path(WHOLE).resolve()
    workbench.write_handbook(folder := tmp_path_factory.mktemp("site"), *PARTS)
    return folder


@cache
def text_of(path):
    return path.read_text(encoding="utf-8")


@cache
def anchors_of(path):
    return re.findall(r'<\w+ id="([^"]+)"', text_of(path))


def links_in(markup):
    return [
        html.unescape(x) for x in re.findall(r'<\w+ (?:[^<>]* )?(?:href|src)="(?!data:|http)([^"]*)"', markup)
    ]


@cache
def sections_of(path):
    return dict(re.findall(r'(?s)<section id="([^"]+)">(.*?)</section>', text_of(path)))


def section(site, address):
    file, _, anchor = address.partition("#")
    return sections_of(site / file)[anchor]


def test_every_link_leads_somewhere(site):
    pages = sorted(site.rglob("*.html"))
    links = [(page, link) for page in pages for link in links_in(text_of(page))]
    links += [
        (site / "index.html", x) for x in re.findall(r'\["(.*?)", "', text_of(site / "search-index.js"))
    ]
    broken = []
    for page, link in links:
        parts = urlsplit(link)
        target = Path(os.path.normpath(page.parent / parts.path)) if parts.path else page
        if not target.is_file() or (parts.fragment and parts.fragment not in anchors_of(target)):
            broken.append((page.name, link))
    assert len(links) > 5000
    assert broken == []
    assert [page.name for page in pages if len(set(anchors_of(page))) < len(anchors_of(page))] == []
    assert len({str(page).lower() for page in pages}) == len(pages)


def test_an_erratum_leads_to_its_own_example(site):
    links = re.findall(r'<h3><a href="([^"]+#example-\d+)">(.*?)</a>', text_of(site / "errata.html"))
    assert links
    assert [title for address, title in links if f"<h3>{title}</h3>" not in section(site, address)] == []
    assert "<del>0.5738876</del>" in text_of(site / "errata.html")


def test_every_public_name_has_a_page_that_is_linked_both_ways(site):
    listed = {page.stem.partition("-")[0] for page in (site / "reference").iterdir()}
    modules = public_modules(all_topics())
    assert {
        f"{home}.{name}".lstrip(".") for home, module in modules.items() for name in module.__all__
    } <= listed | set(modules)
    pairs = [
        (page, link.removeprefix("../"))
        for page in (site / "reference").iterdir()
        for behind in re.findall(r'(?s)<p class="behind">.*?</p>', text_of(page))
        for link in links_in(behind)
    ]
    assert [(x.name, link) for x, link in pairs if f"reference/{x.name}" not in section(site, link)] == []
    assert (
        site / "reference/coordinates.rising_and_setting.html",
        "coordinates.html#on_the_horizon",
    ) in pairs


def test_nothing_is_left_untypeset():
    formulas = [
        typeset(formula)
        for path in books.worksheets().values()
        for formula in re.findall(
            r"(?m)^@line .*\n(?:@(?!is illegible).*\n)*\$\$(.+)\$\$$", path.read_text("utf-8")
        )
    ]
    for theorem in (theorem for topic in all_topics() for theorem in topic.results):
        formulas += map(content.claim, theorem.claims)
        formulas += [typeset(x.latex) for x in (*content.setting(theorem), *theorem.notation, *theorem.steps)]
    words = [re.sub("<(?!code)[^>]*>", "", formula) for formula in formulas]
    assert len(words) > 5000
    assert [x[:150] for x in words if re.search(r"\\|<code|grouped|provided|Piecewise|Dummy|&amp;", x)] == []


def test_a_users_text_stays_text(tmp_path, cli, open_page):
    (sheet := tmp_path / "mine.md").write_text(
        "$$x = x \\quad \\text{<script>document.title = 1</script>}$$\n$$<img src=x> = 1$$\n"
        "$$\\sin 2x = \\sin x \\cos x$$\n"
    )
    assert cli("handbook", sheet, "--out", tmp_path / "site").status == 0
    page = open_page(tmp_path / "site" / "worksheet-1.html")
    assert (page.title(), page.locator("main img, main script").count()) == ("mine.md", 0)
    assert page.locator("ins").all_inner_texts() == ["2 "]


def test_the_pages_fit_a_phone(site, open_page):
    pages = sorted(site.rglob("*.html"))
    if not WHOLE:
        pages = [*site.glob("*.html"), *random.Random(1).sample(pages, 15)]
    page, too_wide = open_page(site / "index.html", phone=True), []
    for path in pages:
        page.goto(path.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach((x) => (x.open = true))")
        if page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth"):
            too_wide.append(path.name)
    assert too_wide == []


def test_the_errata_are_counted_alike_and_can_be_filtered(site, open_page):
    errata = workbench.errata() if WHOLE else [*workbench.errata("rudzki/06"), *workbench.errata("laska/01")]
    page = open_page(site / "index.html", phone=True)
    assert f"{len(errata):,} errata" in page.inner_text("main")
    page.click("main a[href='errata.html']")
    page.wait_for_selector(f"output:has-text('Showing {len(errata):,} of {len(errata):,}')")
    assert page.locator(".erratum:visible").count() == len(errata)
    page.select_option("[name=book]", "laska-1896")
    page.select_option("[name=cause]", "glyph")
    count = sum(x.book == "laska-1896" and x.cause == "glyph" for x in errata)
    assert 0 < count == page.locator(".erratum:visible").count()
    page.click(".erratum:visible a.place")
    assert "corrected" in page.inner_text("section:target h3")
    page.go_back()
    page.wait_for_selector(f"output:has-text('Showing {count} of')")


QUERIES = {
    "laska coordinates": "laska-1896-01-coordinates.html",
    "Rudzki VI (9)": "rudzki-1914-06-coordinates.html#line-2606",
    "keplers equation": "calculators.html#kepler",
    "how do I find the sidereal time": "sidereal_time.html",
    "sunrise": "coordinates.rising_and_setting.html",
    "sphere.separation": "reference/sphere.separation.html",
    "julian dates": "julian",
    "next eclipse": "next_solar_eclipse.html",
    "glossary": "manual/glossary.html",
} | (
    {"law of cosines": "sphere.html#cosine_rule", "Delambre's analogies": "sphere.html#delambre"}
    if WHOLE
    else {}
)


def test_the_search_finds_plain_queries(site, open_page):
    page, missed = open_page(site / "reference" / "sphere.separation.html", phone=True), {}
    for query, address in QUERIES.items():
        page.fill("#search", query)
        page.wait_for_selector("#found li")
        found = page.eval_on_selector_all("#found a", "(links) => links.slice(0, 6).map((x) => x.href)")
        if not any(address in link for link in found):
            missed[query] = [link.rpartition("/")[2] for link in found]
    assert missed == {}
    page.fill("#search", "xyzzy")
    assert page.inner_text("#found") == "Nothing was found."
    page.fill("#search", "rudzki VI 9")
    page.press("#search", "Enter")
    page.wait_for_url("**/rudzki-1914-06-coordinates.html#line-2606")


@pytest.fixture
def calculators(site, open_page):
    return open_page(site / "calculators.html", phone=True)


def calculated(page, form, **fields):
    for name, value in fields.items():
        field = page.locator(f"#{form} [name='{name}']")
        field.select_option(value) if name in ("way", "kind") else field.fill(value)
    return page.inner_text(f"#{form} output")


def test_angles_are_read_as_python_reads_them(calculators):
    rng = random.Random(2)
    pieces = [*"°′″'\":hmsdNSEWnse-−+., ", " ", "deg", "rad", "mas", "min", "''", "ʰ", "north", "e2"]
    texts = [
        "12h30m",
        "-00 12 14",
        "51°31′51,5″",
        "33°52'S",
        "20″.47",
        "1.2 rad",
        "W 96 48",
        "9s261",
        "",
        "1e999",
    ]
    for _ in range(3000):
        fields = (rng.choice(["3", "12", "59", "61", "7.5", "120"]) + rng.choice(pieces) for _ in range(3))
        texts.append(rng.choice(["", "", "", "-", "S "]) + "".join(list(fields)[: rng.randint(1, 3)]))
    readers = {
        "readAngle": angles.parse,
        "readLatitude": angles.parse_latitude,
        "readLongitude": angles.parse_longitude,
        "readRightAscension": angles.parse_right_ascension,
    }
    for name, parse in readers.items():
        script = f"(texts) => texts.map((x) => {{ try {{ return {name}(x, 'x') }} catch {{ return null }} }})"
        found = calculators.evaluate(script, texts)
        assert sum(x is not None for x in found) > 300
        for text, value in zip(texts, found, strict=True):
            try:
                assert value == pytest.approx(parse(text), rel=1e-14), (name, text)
            except ValueError:
                assert value is None, (name, text)


def test_triangles_are_solved_as_python_solves_them(calculators):
    assert re.findall(r"B\s=\s(\d+\.\d)", calculated(calculators, "triangle")) == ["47.5", "132.4"]
    assert calculated(calculators, "triangle", a="90", b="90", A="60") == "No triangle has these parts."
    assert "infinitely many" in calculated(calculators, "triangle", A="6h")
    assert "between 0° and 180°" in calculated(calculators, "triangle", A="180")
    rng = random.Random(3)
    cases = [{part: rng.randrange(15, 180, 15) for part in rng.sample("abcABC", 3)} for _ in range(1500)]
    forms = [{part: str(case.get(part, "")) for part in "abcABC"} for case in cases]
    for case, shown in zip(cases, calculators.evaluate("(x) => x.map(solveTriangle)", forms), strict=True):
        try:
            triangles = sphere.solve_triangle(**{x: angles.parse(str(size)) for x, size in case.items()})
        except sphere.ImpossibleTriangleError:
            triangles = ()
        found = [dict(re.findall(r"(\w)\s=\s([\d.]+)", line)) for line in shown.splitlines() if "=" in line]
        assert len(found) == len(triangles), case
        for parts, triangle in zip(found, triangles, strict=True):
            for part, size in parts.items():
                assert float(size) == pytest.approx(math.degrees(getattr(triangle, part)), abs=1e-5), case


def test_the_next_eclipse_is_the_one_that_python_finds(calculators):
    shown = calculated(calculators, "eclipse", latitude="36.8", longitude="10.18", **{"from": "2026-08-12"})
    assert re.match(r"2026-08-12: partial, magnitude 0\.\d+ at sunset", shown)
    assert re.search(r"Totality lasts 1 min \d+\.\d s, below the horizon", shown)
    rng = random.Random(4)
    sites = [(-33.87, 151.21, 2028), (32.78, -96.8, 2024), (78.2, 15.6, 2015), (-77.8, 166.7, 2021)]
    sites += [
        (round(rng.uniform(-85, 85), 2), rng.randint(-180, 180), rng.randint(1951, 2035)) for _ in range(8)
    ]
    for latitude, longitude, year in sites:
        place, start = (math.radians(latitude), math.radians(longitude), 300.0), f"{year}-01-01"
        seen = eclipses.next_solar_eclipse(start, *place).local(*place)
        fields = {"latitude": str(latitude), "longitude": str(longitude), "height": "300", "from": start}
        shown = calculated(calculators, "eclipse", **fields)
        date = calendar.format_date(seen.best.time)[:10]
        assert shown.startswith(f"{date}: {seen.kind}, magnitude {seen.visible_magnitude:.3f}")
        for name, contact in (
            ("first contact", seen.c1),
            ("maximum", seen.maximum),
            ("last contact", seen.c4),
        ):
            hours = angles.parse(re.search(rf"(\S+) UT  {name}", shown)[1], "hours") / angles.HOUR
            assert hours * 3600 == pytest.approx((contact.time + 0.5) % 1 * 86400, abs=0.6)
        if lasts := re.search(r"lasts (\d+) min ([\d.]+) s", shown):
            assert 60 * int(lasts[1]) + float(lasts[2]) == pytest.approx(seen.duration_s, abs=0.06)
        assert bool(lasts) == (seen.duration_s > 0)


def test_the_results_are_fresh_after_back(calculators):
    assert calculated(calculators, "kepler").startswith("E = 71.1505")  # Rudzki's 71°9′2.1″
    fields = {"way": "equatorial_to_ecliptic", "first": "6:45:09", "second": "16°43′S", "tilt": "23°26′"}
    shown = calculated(calculators, "coordinates", **fields)
    place = coordinates.equatorial_to_ecliptic(*map(angles.parse, ("6h45m9s", "-16 43", "23 26")))
    assert shown == "longitude {:.6f}°, latitude {:.6f}°".format(*map(math.degrees, place))
    calculators.click("nav .home")
    calculators.go_back()
    assert calculators.input_value("[name=first]") == "6:45:09"
    calculators.wait_for_selector(f"#coordinates output:has-text('{shown}')", timeout=5000)
    assert "Right ascension" in calculators.inner_text("#coordinates")
