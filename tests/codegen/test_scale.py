"""Kernels in other processes, and on other libraries' arrays."""

import multiprocessing
import pickle
import warnings

import dask.array as da
import numpy as np
import pytest
import xarray as xr
from astropy import units
from astropy.table import Column
from dask.distributed import Client, LocalCluster

from sphaerica import coordinates, sphere
from sphaerica.generated import _foreign

HOUR_ANGLE, DECLINATION = np.random.default_rng(3).uniform(-1.5, 1.5, (2, 100_000))
EXPECTED = coordinates.equatorial_to_horizontal(HOUR_ANGLE, DECLINATION, 0.9)


@pytest.fixture
def ufuncs(back_ends):
    return dict(back_ends("sphaerica.generated", "coordinates", "equatorial_to_horizontal", 2)).values()


def test_functions_ufuncs_and_results_pickle(ufuncs):
    for function in (coordinates.equatorial_to_horizontal, *ufuncs):
        again = pickle.loads(pickle.dumps(function))
        np.testing.assert_allclose(again(HOUR_ANGLE, DECLINATION, 0.9), EXPECTED, atol=1e-12)
    assert np.array_equal(pickle.loads(pickle.dumps(EXPECTED)).altitude, EXPECTED.altitude)


def test_dask_and_xarray_on_a_local_cluster(ufuncs):
    lazy = da.from_array(HOUR_ANGLE, chunks=30_000), da.from_array(DECLINATION, chunks=40_000)
    options = {"n_workers": 1, "host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    with warnings.catch_warnings(action="ignore"), LocalCluster(**options) as cluster, Client(cluster):
        found = coordinates.equatorial_to_horizontal(*lazy, 0.9)
        assert isinstance(found.altitude, da.Array)
        assert np.array_equal(da.compute(*found), EXPECTED)
        assert np.array_equal(
            sphere.separation(*lazy, 0, 0).compute(), sphere.separation(HOUR_ANGLE, DECLINATION, 0, 0)
        )
        for ufunc in ufuncs:
            _, altitude = _foreign.call(ufunc, xr.DataArray(lazy[0], dims="star"), DECLINATION, 0.9, None)
            assert (altitude.dims, type(altitude.data)) == (("star",), da.Array)
            np.testing.assert_allclose(altitude.compute(), EXPECTED.altitude, atol=1e-12)


def test_xarray_broadcasts_by_name():
    stars, sites = (
        xr.DataArray(DECLINATION[:3], dims="star"),
        xr.DataArray([0.1, 0.9], coords={"site": ["a", "b"]}),
    )
    altitude = coordinates.equatorial_to_horizontal(HOUR_ANGLE[0], stars, sites).altitude
    assert altitude.sel(site="b")[0] == EXPECTED.altitude[0]


@pytest.mark.parametrize(
    "angle",
    [0.5 * units.deg, [[0.5] * units.deg], Column([0.5], unit="deg"), xr.DataArray([0.5] * units.deg)],
)
def test_a_quantity_is_never_read_as_radians(angle):
    with pytest.raises(TypeError, match=r"quantity in 'deg'.*to_value"):
        sphere.separation(angle, 0, 0, 0)


def test_a_list_of_masked_arrays_keeps_their_masks():
    found = sphere.separation([np.ma.array([0.1, 0.2], mask=[True, False]), [0.3, 0.4]], 0, 0, 0)
    assert found.mask.tolist() == [[True, False], [False, False]]


def test_threads_still_work_after_a_fork():
    with warnings.catch_warnings(action="ignore"), multiprocessing.get_context("fork").Pool(1) as pool:
        found = pool.apply_async(coordinates.equatorial_to_horizontal, (HOUR_ANGLE, DECLINATION, 0.9)).get(60)
    assert np.array_equal(found, EXPECTED)
