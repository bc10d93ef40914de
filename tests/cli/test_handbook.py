import re
import shutil
import subprocess

import pytest

from sphaerica import calendar, eclipses, sites
from sphaerica.cli import main

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
HOSTILE = r"""
$$x = x \quad \text{<script>alert(1)</script>}$$
$$<img src=x onerror=alert(1)> = 1$$
$$\sin 2x = \sin x \cos x$$
"""
DRIVER = """<script>
const fill = (field, value) => {
    field.value = value;
    field.dispatchEvent(new Event("input", {bubbles: true}));
};
fill(document.forms.eclipse.from, "2028-07-01");
fill(document.getElementById("search"), "cardano");
</script></body>"""


def test_the_pages(tmp_path):
    """One test, so that the site is written once. Its last part needs Chromium."""
    (sheet := tmp_path / "mine.md").write_text(HOSTILE)
    site = tmp_path / "site"
    with pytest.raises(SystemExit, match=r"^0?$"):
        main(["handbook", "numerics", "rudzki/06", "laska/01", "calculators", str(sheet), "--out", str(site)])
    pages = {path.name: path.read_text(encoding="utf-8") for path in site.glob("*.html")}
    links = {
        target
        for page in pages.values()
        for target in re.findall(r'<\w+ [^>]*(?:href|src)="(?!data:)([^"#]+)', page)
    }
    assert [target for target in links if not (site / target).exists()] == []
    assert "<math" in pages["numerics.html"]
    assert "<del>18</del><ins>15</ins>" in pages["errata.html"]
    assert "<del>33°56′2.22″</del><td><ins>33°56′1.53" in pages["errata.html"]
    assert "<td>49°43′46″<td>49°43′46.1″" in pages["laska-1896-01-coordinates.html"]
    assert "<script>alert" not in pages["worksheet-1.html"]
    assert "<img" not in pages["worksheet-1.html"]
    assert "<ins>2 </ins>" in pages["worksheet-1.html"]

    if not BROWSER:
        pytest.skip("Chromium is not installed, so the calculators were not run")
    (driven := site / "driven.html").write_text(
        pages["calculators.html"].replace("</body>", DRIVER), encoding="utf-8"
    )
    command = [
        BROWSER,
        "--headless",
        "--no-sandbox",
        "--disable-background-networking",
        f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom",
        driven.as_uri(),
    ]
    shown = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    triangle, horizon, kepler, eclipse = re.findall(r"<output>(.*?)</output>", shown, re.DOTALL)
    assert re.findall(r"B = (\d+\.\d)", triangle) == ["47.5", "132.4"]  # sin B = sin 40° sin 35° / sin 30°
    assert horizon.startswith("azimuth 259.")
    assert kepler.startswith("E = 71.1505")  # Rudzki's 71°9′2.1″
    seen = eclipses.solar_eclipse("2028-07-22").local(*sites.parse("-33.87,151.21"))
    assert eclipse.startswith("2028-07-22: total")
    assert f"{calendar.format_date(seen.c2.time)[-8:]} UT  second contact" in eclipse
    assert 'href="numerics.html#cardano"' in shown
