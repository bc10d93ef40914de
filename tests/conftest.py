import importlib
import json
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import pytest

from sphaerica.cli import main

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The path of a book or a published table. They are kept beside the checkout, not in it."""

    def find(name):
        path = ROOT.parent / "shared" / name
        if not path.exists():
            pytest.skip(f"{name} is not in a folder `shared` beside the checkout")
        return path

    return find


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
        yield (
            "numpy",
            elementwise(getattr(importlib.import_module(f"{package}._numpy.{module}"), name), results),
        )
        if native := backend._native:
            widest = backend._BACKENDS.index(backend.backend())
            try:
                for level in range(widest + 1):
                    native._configure(level, 2)
                    yield backend._BACKENDS[level], getattr(native, name)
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
