from importlib.resources import files

import pytest
from skyfield.api import load, load_file


@pytest.fixture(scope="package")
def planets():
    """DE421, as Skyfield reads it."""
    kernel = load_file(str(files("skyfield_data") / "data/de421.bsp"))
    yield kernel
    kernel.close()


@pytest.fixture(scope="package")
def timescale():
    return load.timescale()
