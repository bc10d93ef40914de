"""The calculators, with the kernels and the eclipses that they need."""

import json
import re
from dataclasses import asdict

from ...codegen.manifest import recall_standings
from ...codegen.routines import modules_of
from ...codegen.targets import js
from ...derivations.topics import Topic, all_topics
from ...eclipses import solar_eclipses
from ...eclipses._shadows import constants
from .site import STATIC, Site

_ECLIPSE_YEARS = (1950, 2052)  # within the default ephemeris
_SCRIPTS = ("angles.js", "triangle.js", "eclipse.js", "calculators.js")
_CALCULATORS = {
    "triangle": "Solve a spherical triangle",
    "coordinates": "Convert coordinates",
    "kepler": "Solve Kepler's equation",
    "eclipse": "The next solar eclipse at my site",
}


def add_calculators(site: Site) -> None:
    words = set(re.findall(r"\w+", "".join((STATIC / name).read_text(encoding="utf-8") for name in _SCRIPTS)))
    used = tuple(kernel for topic in all_topics() for kernel in topic.kernels if kernel.name in words)
    recall_standings(used)
    (module,) = js.files(modules_of([Topic("kernels", "", (), used)])).values()
    # A browser loads no ES module from a file, so the same functions go into a plain script.
    site.script("kernels.js", re.sub("^export ", "", module.partition("\n")[2], flags=re.MULTILINE))
    eclipses = {
        "years": _ECLIPSE_YEARS,
        "flattening": constants.FLATTENING,
        "earthMetres": 1000 * constants.EARTH_KM,
        "horizon": constants.DISC_HORIZON,
        "elements": [asdict(eclipse.elements) for eclipse in solar_eclipses(*_ECLIPSE_YEARS)],
    }
    site.script("eclipse-elements.js", f"const ECLIPSES = {json.dumps(eclipses)};\n")
    site.static(*_SCRIPTS)
    scripts = ("kernels.js", "eclipse-elements.js", *_SCRIPTS)
    site.page("calculators.html", "calculators", "Calculators", titles=_CALCULATORS, scripts=scripts)
    summary = "A triangle, coordinates, Kepler's equation, and the next solar eclipse at a site"
    site.list_page("Start here", "calculators.html", "Calculators", summary)
    for name, title in _CALCULATORS.items():
        site.index(f"calculators.html#{name}", "calculator", title, "")
