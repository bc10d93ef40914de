import importlib
import json
import shutil
from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import pytest

from sphaerica.cli import main

ROOT = Path(__file__).resolve().parent.parent
NOT_SHARED = "is not in a folder `shared` beside the checkout"
PHONE = {"width": 360, "height": 740}


def pytest_terminal_summary(terminalreporter):
    """A run that lacked the books and the published tables must not look whole."""
    skipped = [x for x in terminalreporter.stats.get("skipped", []) if NOT_SHARED in str(x.longrepr)]
    if skipped:
        terminalreporter.section("this run was not whole", yellow=True, bold=True)
        terminalreporter.line(
            f"{len(skipped)} test{'s were' if len(skipped) > 1 else ' was'} skipped because the books and "
            f"published tables that they read are not in {ROOT.parent / 'shared'}."
        )


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The path of a book or a published table. They are kept beside the checkout, not in it."""

    def find(name):
        path = ROOT.parent / "shared" / name
        if not path.exists():
            pytest.skip(f"{name} {NOT_SHARED}")
        return path

    return find


@pytest.fixture(scope="session")
def browser():
    """The system's Chromium, driven by Playwright."""
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser):
    """Opens a file, at a phone's width if asked. A script's error or use of the network fails the test."""
    contexts, faults = [], []

    def refuse(route):
        faults.append(f"it asked for {route.request.url}")
        route.abort()

    def open_file(path, *, phone=False):
        contexts.append(browser.new_context(**({"viewport": PHONE, "has_touch": True} if phone else {})))
        page = contexts[-1].new_page()
        page.route(lambda url: url.startswith("http"), refuse)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(Path(path).as_uri())
        return page

    yield open_file
    for context in contexts:
        context.close()
    assert faults == []


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Runs a command in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(int(stop.value.code or 0), *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def back_ends():
    """Gives a generated kernel as a function of its arguments, on every back end that runs here."""

    def on_each(package, module, name, results):
        backend = importlib.import_module(f"{package}._backend")
        elementwise = importlib.import_module(f"{package}._numpy._elementwise").Elementwise
        formula = getattr(importlib.import_module(f"{package}._numpy.{module}"), name)
        counts = formula.__code__.co_argcount, results

        def on_numbers(core):
            """A kernel that is no ufunc, with each component of a vector as an argument of its own."""
            batched = backend.Batched(name, core, *([()] * count for count in counts))
            return lambda *arguments: batched(*arguments, None)

        many = sum(counts) > 64
        yield (
            "numpy",
            on_numbers(partial(backend.in_pieces, formula)) if many else elementwise(formula, results),
        )
        if native := backend._native:
            widest = backend._BACKENDS.index(backend.backend())
            try:
                for level in range(widest + 1):
                    native._configure(level, 2)
                    ufunc = getattr(native, name, None)
                    yield backend._BACKENDS[level], ufunc or on_numbers(partial(backend._on_rows, name))
            finally:
                native._configure(widest, 2)

    return on_each


@pytest.fixture(scope="session")
def io_file(tmp_path_factory):
    """An ephemeris with a satellite on a circle of Io's size, in Jupiter's equator."""
    import erfa
    import numpy as np
    from jplephem.daf import DAF
    from jplephem.excerpter import write_excerpt
    from jplephem.spk import SPK

    path, start, step, count = tmp_path_factory.mktemp("io") / "io.bsp", 2460650.5, 0.25, 80
    across = np.cross(pole := erfa.s2c(*np.radians([268.057, 64.495])), [0, 0, 1])
    axes = np.array([across, np.cross(pole, across)]) / np.linalg.norm(across)
    nodes, records = np.polynomial.chebyshev.chebpts1(12), []
    for middle in (np.arange(count) + 0.5) * step:
        angle = (middle + nodes * step / 2) * 2 * np.pi / 1.769
        terms = np.polynomial.chebyshev.chebfit(
            nodes, 421800 * np.array([np.cos(angle), np.sin(angle)]).T @ axes, 11
        )
        records += [(start - 2451545 + middle) * 86400, step * 43200, *terms.T.ravel()]
    first, last = (start - 2451545) * 86400, (start - 2451545 + count * step) * 86400
    with path.open("w+b") as file, SPK.open(str(files("skyfield_data") / "data/de421.bsp")) as planets:
        write_excerpt(planets, file, start - 1, start + 21, list(planets.daf.summaries()))
        DAF(file).add_array(b"test", (first, last, 501, 5, 1, 2), [*records, first, step * 86400, 38, count])
    return path
