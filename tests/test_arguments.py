"""Every public function, on every kind of array. A new one is found by itself, and may need samples here."""

import dataclasses
import importlib
import inspect
import pickle
import pkgutil
from functools import cache

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from astropy import units
from astropy.coordinates import Angle
from astropy.table import Column, MaskedColumn
from astropy.time import Time
from astropy.utils.masked import Masked
from numpy.typing import ArrayLike

import sphaerica
from sphaerica import (
    calendar,
    eclipses,
    ephemeris,
    kepler,
    least_squares,
    observer,
    orbits,
    places,
    precession,
    refraction,
    series,
    sites,
    sky,
    timekeeping,
)
from sphaerica._arrays import Latitudes, pointwise
from sphaerica.coordinates import equatorial_to_horizontal

JD = 2460409.25
SITE = sites.Site(0.5, -1.75, 100.0)
ELEMENTS = orbits.OrbitalElements(2.0, 0.125, 0.25, 1.0, 2.0, JD - 100)
ORBIT = orbits.Orbit.from_elements(ELEMENTS, JD)
DAYS = JD + np.array([0.0, 8, 16, 24])
SEEN = orbits.predict(ORBIT, DAYS)
DESIGN, ROWS = np.array([[1.0, 0], [1, 1], [1, 2], [1, 3]]), np.array([1.0, 3, 4, 2])
RA, DEC = np.array([0.0, 0.75]), np.array([0.25, 0.5])
ALTITUDE = equatorial_to_horizontal(0.5 - RA, DEC, 0.875).altitude
SIGHTS = {"altitude": ALTITUDE, "right_ascension": RA, "declination": DEC, "clock": 0.5, "latitude": 0.875}


def line(unknowns):
    return DESIGN @ unknowns, DESIGN


@cache
def solar():
    return eclipses.solar_eclipse(JD)


# A sample for each parameter of these names, unless it has a default or OWN gives one.
BY_NAME = {
    name: value
    for names, value in {
        "latitude declination altitude apex_latitude geocentric_latitude start_latitude dec_degrees": 0.5,
        "longitude right_ascension azimuth hour_angle sidereal_time sidereal mean_time at_start angle": 1.25,
        "sun_longitude apex_longitude longitude_span ra_degrees interval days at height offset": 1.0,
        "obliquity end_latitude eccentricity inclination node argument_of_perihelion m x alpha": 0.375,
        "apparent_zenith_distance true_zenith_distance distance new_distance perihelion_distance": 1.0,
        "speed parallax horizontal_parallax semidiameter refractivity": 2.0**-12,
        "jd jd_tt jd_tdb jd_utc jd_ut1 from_jd after_jd_ut1 epoch date start after time": JD,
        "to_jd equinox end": JD + 2,
        "dt time_from_perihelion delta_t": 64.0,
        "pressure_hpa": 1000.0,
        "temperature_c": 10.0,
        "scale_height thickness": 8000.0,
        "year": 2024,
        "month degree order": 2,
        "r r1 position": np.array([1.0, 0.25, 0.125]),
        "r2": np.array([0.25, 1.0, 0.0]),
        "v velocity": np.array([-1.0, 4.0, 1.0]) / 256,
        "arguments heights": np.arange(4.0),
        "values observed samples weights": ROWS,
        "design jacobian": DESIGN,
        "covariance": np.eye(2),
        "gradient": np.array([1.0, 2.0]),
        "target": 2.5,
        "row": 1,
        "rates": (2.0**-20, 2.0**-21),
        "numbers": precession.independent_day_numbers(JD),
        "star": places.Star(1.25, 0.5, 2.0**-30),
        "site": SITE,
        "atmosphere": refraction.TangentLaw(),
        "body": "moon",
        "orbit": ORBIT,
    }.items()
    for name in names.split()
}
OWN = {
    "aberration.light_time": {"velocity": BY_NAME["v"]},
    "earth.ellipsoid_from_arcs": {"first": (0.0, 0.125, 792_000.0), "second": (1.0, 1.125, 798_000.0)},
    "earth.geocentric_to_geodetic": {"x": 4e6, "y": 1e6, "z": 4.8e6},
    "eclipses.BesselianElements": lambda: dataclasses.asdict(solar().elements),
    "eclipses.SolarEclipse.from_elements": lambda: {"elements": solar().elements},
    "eclipses.draw": lambda: {"event": solar()},
    "eclipses.lunar_eclipse": {"date": 2460748.75},
    "eclipses.occultation": {"body": "Mars", "date": 2460689.5625},
    "eclipses.occultations": {"body": "Mars", "start": 2460689.0, "end": 2460690.0},
    "eclipses.satellite_phenomena": {"satellite": "io", "ephemeris": "de421", "radius_km": 1800.0},
    "eclipses.transit": {"date": 2458799.125},
    "least_squares.fit_nonlinear": {"model": line, "start": np.zeros(2)},
    "observer.Solution.standard_errors": {"altitude": 2.0**-16},
    "observer.azimuth_from_altitude": {"altitude": 0.75, "latitude": 0.875},
    "observer.both_culminations": {"upper": 0.5, "lower": 1.0},
    "observer.equal_altitudes": {
        "right_ascension": np.array([0.0, 1.0, 0.5]),
        "declination": np.array([0.5, 0.5, 1.25]),
        "clock": 0.5,
    },
    "observer.horrebow_talcott": {"south_declination": 0.5, "north_declination": 1.0, "difference": 2.0**-10},
    "observer.latitude_from_altitude": {"hour_angle": 0.25},
    "observer.prime_vertical": {"east_clock": 0.5, "west_clock": 2.0},
    "observer.refraction_constant": {"upper": np.array([0.5, 0.25]), "lower": np.array([1.0, 1.25])},
    "observer.time_from_equal_altitudes": {"first_clock": 0.5, "second_clock": 2.0, "latitude": 0.875},
    "observer.time_from_sun": {**SIGHTS, "equation_of_time": np.array([0.0, -0.75])},
    "observer.transits": {**SIGHTS, "clock": RA + 2.0**-10},
    **{
        f"observer.{name}": SIGHTS
        for name in ("azimuth_of_mark", "circum_meridian", "time_from_altitude", "two_altitudes")
    },
    "observer.one_vertical": {**SIGHTS, "clock": RA + 2.0**-10},
    "orbits.NonGravitational": {"a1": 2.0**-24, "a2": 2.0**-26, "a3": 0.0, "covariance": np.eye(3, 9)},
    "orbits.encounters": {"first": JD, "last": JD + 2},
    "orbits.Orbit": {"covariance": np.eye(6), "equinox": "J2000"},
    "orbits.Orbit.at": {"epoch": JD + 2},
    "orbits.Orbit.from_elements": {"elements": ELEMENTS, "equinox": "J2000"},
    "orbits.determine": lambda: {
        "observations": orbits.make_observations(DAYS, SEEN.right_ascension, SEEN.declination)
    },
    "orbits.make_observations": {"jd_utc": DAYS, "sigma": 2.0**-18},
    "parallax.distance_from_two_stations": {"latitudes": (1.0, -0.5), "declinations": (0.25, 0.265625)},
    "refraction.TabulatedAtmosphere": {
        "heights": np.array([0.0, 8e3]),
        "refractivities": 2.0 ** -np.arange(12, 14),
    },
    "series.Harmonics": {"cosine": ROWS, "sine": ROWS},
    "series.alias": {"samples": 8},
    "eclipses.shadow_edge": {
        "source": eclipses.Spheroid(8.0, 7.0),
        "caster": eclipses.Spheroid(1.0, 0.75),
        "distance": 64.0,
        "depth": 2.0,
        "bearing": 0.5,
    },
    "eclipses.occultation_path": {"body": "Mars", "date": 2460689.5625},
    "eclipses.occultation_paths": {"body": "Mars", "start": 2460689.0, "end": 2460690.0},
    "kepler.bessel_series": {"mean_anomaly": 0.5},
    "observer.altitudes_of_one_star": {"altitude": np.array([0.5, 0.75, 0.625]), "clock": np.arange(3.0)},
    "observer.pole_from_one_star": {"altitude": np.array([0.5, 0.75, 0.625]), "reading": np.arange(3.0)},
    "planets.mean_elements": {"planet": "mars"},
    "planets.orbit_plane": {"later_longitude": 2.0, "later_latitude": 0.25},
    "sphere.solve_triangle": {"a": 0.5, "b": 0.75, "c": 1.0},
}
INSTANCES = {
    "eclipses.LunarEclipse": lambda: eclipses.lunar_eclipse("2025-03-14"),
    "eclipses.SolarEclipse": solar,
    "eclipses.OccultationPath": lambda: eclipses.occultation_path("Mars", "2025-01-14"),
    "ephemeris.Ephemeris": ephemeris.load,
    "least_squares.Fit": lambda: least_squares.fit(DESIGN, ROWS),
    "observer.Solution": lambda: observer.meridian_altitude(0.5, 0.25)[0],
    "orbits.Orbit": lambda: ORBIT,
    "refraction.Atmosphere": refraction.TangentLaw,
}
# They combine their points, or take one. The arrays of every other function broadcast.
WHOLE = [
    "angles.",
    "constants.",
    "eclipses.",
    "observer.",
    "orbits.",
    "sphere.",
    "calendar.format_date",
    "earth.ellipsoid_from_arcs",
    "ephemeris.Ephemeris.require",
    "interpolation.",
    "least_squares.",
    "series.alias",
    "series.harmonics",
]
POINTWISE = (
    ".shadow_edge",
    ".local",
    ".twilight",
    ".predict",
    "_many",
    ".error_of",
    "n.interpolate",
    "n.derivative",
)
TABLES = ("arguments", "values")
# They need Matplotlib or a file that is not installed, so only their refusals are tried.
NOT_RUN = ("eclipses.draw", "eclipses.satellite_phenomena")
# They take times, sites and stars as other libraries have them, and the tests of their topics try those.
ANY_FORM = tuple(f"sky.{name}" for name in sky.__all__ if not name.endswith(("_fk4", "_galactic")))
ANY_FORM += ("eclipses.list_", "eclipses.Listing", "eclipses.SolarListing", "workbench.")
# Classes that users only receive. A named tuple is checked where it is passed.
RESULTS = [
    "Approach",
    "Encounters",
    "Impact",
    "EclipsePath",
    "Fit",
    "LocalEclipse",
    "LocalLunarEclipse",
    "LunarEclipse",
    "Observations",
    "Occultation",
    "OccultationPath",
    "Prediction",
    "SatellitePhenomenon",
    "SolarEclipse",
    "Solution",
    "Transit",
]


def takes_numbers(function):
    annotations = (str(p.annotation) for p in inspect.signature(function).parameters.values())
    return any("float" in text or "Array" in text for text in annotations)


def public():
    for found in pkgutil.iter_modules(sphaerica.__path__):
        if found.name[0] == "_" or found.name in ("cli", "codegen", "derivations", "generated"):
            continue
        module = importlib.import_module(f"sphaerica.{found.name}")
        for name in module.__all__:
            thing, path = getattr(module, name), f"{found.name}.{name}"
            if inspect.isfunction(thing):
                yield path, thing
            elif inspect.isclass(thing) and not issubclass(thing, Exception):
                if not issubclass(thing, tuple) and name not in RESULTS:
                    yield path, thing
                for member, method in inspect.getmembers(
                    thing, lambda x: inspect.isfunction(x) or inspect.ismethod(x)
                ):
                    if (member[0] != "_" or member == "__call__") and not hasattr(tuple, member):
                        yield f"{path}.{member}", method


PUBLIC = dict(public())
KERNELS = [path for path, thing in PUBLIC.items() if ".generated." in thing.__module__]
HIGHER = [
    path
    for path, thing in PUBLIC.items()
    if path not in KERNELS
    and not path.startswith(ANY_FORM)
    and (takes_numbers(thing) or path == "series.alias")
]


def is_whole(path):
    return inspect.isclass(PUBLIC[path]) or (path.startswith(tuple(WHOLE)) and not path.endswith(POINTWISE))


@cache
def sample(path):
    """The function, bound if it is a method, and all of its arguments that have a sample or a default."""
    function, owner = PUBLIC[path], path.rpartition(".")[0]
    if "self" in inspect.signature(function).parameters:
        instance = INSTANCES[owner]() if owner in INSTANCES else PUBLIC[owner](**sample(owner)[1])
        function = getattr(instance, path.rpartition(".")[2])
    own, given = OWN.get(path, {}), {}
    own = own() if callable(own) else own
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            given |= own
        elif name in own:
            given[name] = own[name]
        elif parameter.default not in (parameter.empty, None):
            given[name] = parameter.default
        elif name in BY_NAME:
            given[name] = BY_NAME[name]
        else:
            assert parameter.default is None or parameter.kind is parameter.VAR_POSITIONAL, f"add {name}"
    return function, given


def numeric(given, kinds=(float, int, np.ndarray)):
    """Each number or array among the arguments, or at the start of a tuple; and a way to replace it."""
    for name, value in given.items():
        if isinstance(value, tuple) and value and isinstance(value[0], kinds):
            make = getattr(value, "_make", tuple)
            yield name, value[0], lambda x, n=name, v=value, make=make: given | {n: make([x, *v[1:]])}
        elif isinstance(value, kinds) and not isinstance(value, bool):
            yield name, value, lambda x, n=name: given | {n: x}


def broadcasting(path):
    function, given = sample(path)
    parameters = inspect.signature(function).parameters
    for name, value, with_value in numeric(given):
        many = "Array" in str(parameters[name].annotation) or name in ("star", "numbers")
        if (many or (name == "site" and path.startswith("places."))) and name not in TABLES:
            yield name, value, with_value


def leaves(result):
    if isinstance(result, dict):
        result = list(result.values())
    elif dataclasses.is_dataclass(result):
        result = [getattr(result, f.name) for f in dataclasses.fields(result) if f.name[0] != "_"]
    elif isinstance(result, refraction.Atmosphere):
        result = result.refraction(1.0)
    if isinstance(result, list | tuple):
        return [leaf for part in result for leaf in leaves(part)]
    return [] if result is None else [result]


def assert_same(found, expected, name):
    for one, other in zip(leaves(found), leaves(expected), strict=True):
        one, other = np.asarray(one), np.asarray(other)
        assert one.dtype != np.float32, name
        if other.dtype.kind == "f":
            assert np.allclose(one, other, rtol=1e-13, atol=1e-15, equal_nan=True), name
        else:
            assert np.all(one == other), name


def at(result, index):
    return [leaf[index] if np.ndim(leaf) else leaf for leaf in leaves(result)]


def read_only(values):
    values = np.array(values)
    values.flags.writeable = False
    return values


def narrow(values, kind):
    """The same values in another type, if it can hold them."""
    with np.errstate(all="ignore"):
        return cast if np.array_equal(cast := np.asarray(values).astype(kind), values) else values


PLAIN_FORMS = {
    "list": lambda x: np.asarray(x).tolist(),
    "read-only": read_only,
    "float32": lambda x: narrow(x, np.float32),
    "unsigned": lambda x: narrow(x, np.uint8),
    "big-endian": lambda x: np.asarray(x, ">f8"),
    "nothing masked": lambda x: np.ma.array(x, mask=False),
}


@pytest.mark.parametrize("path", KERNELS)
def test_a_kernel_refuses_units_and_keeps_masks(path):
    others = [0.25] * (len(inspect.signature(PUBLIC[path]).parameters) - 2)
    with pytest.raises(TypeError, match="quantity in 'deg'"):
        PUBLIC[path](Column([0.5], unit="deg"), *others)
    for leaf in leaves(
        pickle.loads(pickle.dumps(PUBLIC[path]))(np.ma.array([0.5, 0.5], mask=[0, 1]), *others)
    ):
        assert leaf.mask.tolist() == [False, True]


ANGLE, NOW = Angle(0.5, "deg"), Time(JD, format="jd")
WITH_UNITS = (ANGLE, [ANGLE], [[0.5] * units.deg], Column([0.5], unit="deg"), NOW, [NOW], Masked(ANGLE))


@pytest.mark.parametrize("path", sorted(set(HIGHER) - {"places.Star.from_catalogue"}))
def test_units_and_times_are_refused_by_name(path):
    function, given = sample(path)
    assert list(numeric(given))
    for name, _, with_value in numeric(given):
        for wrong in WITH_UNITS:
            with pytest.raises(TypeError, match=rf"`{name}.*takes plain numbers"):
                function(**with_value(wrong))


@pytest.mark.parametrize("path", [path for path in HIGHER if not is_whole(path)])
def test_each_point_is_treated_by_itself(path):
    function, given = sample(path)
    expected = function(**given)
    assert_same(
        pickle.loads(pickle.dumps(function))(**given), pickle.loads(pickle.dumps(expected)), "pickled"
    )
    assert list(broadcasting(path))
    for name, value, with_value in broadcasting(path):
        two = np.array([value, value], float)
        assert_same(function(**with_value(np.array(value))), expected, (name, "0-d"))
        for form, made in PLAIN_FORMS.items():
            assert_same(at(function(**with_value(made(two))), 1), expected, (name, form))
        assert all(np.shape(leaf)[:1] in ((), (0,)) for leaf in leaves(function(**with_value(two[:0]))))

        two[0] = np.nan
        try:
            assert_same(at(function(**with_value(two)), 1), expected, (name, "NaN"))
        except ValueError as error:
            assert "nan" in str(error) or "finite" in str(error) or "whole number" in str(error)

        if path.endswith("from_catalogue") and "degrees" not in name:
            continue
        two[0] = -1e300
        found = function(**with_value(np.ma.masked_less(two, -1e200)))
        assert_same(at(found, 1), expected, (name, "masked"))
        masks = [leaf.mask for leaf in leaves(found) if np.ndim(leaf)]
        assert masks and all(mask[0].all() and not mask[1].any() for mask in masks), name


@pytest.mark.parametrize("path", [path for path in HIGHER if not is_whole(path)])
def test_labels_and_laziness_carry_over(path):
    function, given = sample(path)
    name, value, with_value = next(broadcasting(path))
    three = np.array([value] * 3, float)
    expected = function(**with_value(three))
    lazy = xr.DataArray(
        da.from_array(three, chunks=2), {"star": list("abc")}, ("star", "i", "j")[: three.ndim]
    )
    found = leaves(function(**with_value(lazy)))
    assert all(isinstance(x.data, da.Array) and x.star[2] == "c" for x in found if np.ndim(x))
    assert_same(da.compute(*found, scheduler="synchronous"), expected, name)
    if three.ndim == 1:
        found = function(**with_value(pd.Series(three, list("abc"))))
        assert all(x.index[2] == "c" for x in leaves(found) if np.ndim(x) == 1)
        assert_same(found, expected, name)
    others = [(other, x) for other, x, _ in broadcasting(path) if other != name and given[other] is x]
    # In two functions the first two arguments never meet.
    for other, x in [] if path.endswith(("from_catalogue", "by_series")) else others[:1]:
        with pytest.raises(ValueError, match=rf"do not broadcast: .*{other} \(2,"):
            function(**with_value(three) | {other: np.array([x, x])})


@pytest.mark.parametrize("path", [path for path in HIGHER if is_whole(path)])
def test_what_is_taken_whole_refuses_masks_and_takes_any_array(path):
    function, given = sample(path)
    for name, value, with_value in numeric(given):
        with pytest.raises(ValueError, match=rf"`{name}.*has masked values"):
            function(**with_value(np.ma.array(value, mask=True)))
    if path in NOT_RUN:
        return
    expected = function(**given)
    assert_same(
        pickle.loads(pickle.dumps(function))(**given), pickle.loads(pickle.dumps(expected)), "pickled"
    )
    labelled = {"xarray": lambda x: xr.DataArray(da.from_array(np.array(x)))}
    for form, made in (PLAIN_FORMS | labelled).items():
        changed = {
            name: with_value(made(x))[name] for name, x, with_value in numeric(given, (float, np.ndarray))
        }
        assert_same(function(**given | changed), expected, form)


@pytest.mark.parametrize("path", sorted(set(HIGHER) - {*NOT_RUN, "observer.Solution.standard_errors"}))
def test_degrees_given_for_radians_never_give_a_number(path):
    function, given = sample(path)
    for name, value, with_value in numeric(given):
        if (
            name.endswith(("latitude", "declination", "altitude", "latitudes", "declinations"))
            or name == "site"
        ):
            wrong = with_value(value + 40)
            if path.startswith("earth.") and path != "earth.meridian_arc":
                assert np.isnan(leaves(function(**wrong))).all()
            else:
                with pytest.raises(ValueError, match="radians"):
                    function(**wrong)


def test_a_catalogue_is_converted_from_its_own_units():
    ra = MaskedColumn([6.0, 7.0], mask=[False, True], unit="hourangle")
    motion = MaskedColumn([9.0, 2.0], mask=[True, False], unit="arcsec/yr")
    star = places.Star.from_catalogue(ra, Angle(0.5, "rad"), motion, parallax_mas=0.25 * units.arcsec)
    assert star.right_ascension.mask.tolist() == [False, True]
    assert at(star, 0)[:5] == pytest.approx([np.pi / 2, 0.5, 0, 0, np.radians(0.25 / 3600)])
    with pytest.raises(ValueError, match="not convertible"):
        places.Star.from_catalogue(1 * units.m, 0)


def test_masks_of_several_arguments_and_of_several_libraries_join():
    r = np.ma.array([BY_NAME["r"]] * 3, mask=np.arange(9).reshape(3, 3) == 1)
    dt = Masked(np.array([[5.0], [6.0]]), [[False], [True]])
    position = kepler.propagate(r, BY_NAME["v"], dt).position
    assert position.mask.all(-1).tolist() == [[True, False, False], [True] * 3]
    assert position[0, 1].tolist() == kepler.propagate(r.data[1], BY_NAME["v"], 5.0).position.tolist()
    assert calendar.weekday(np.ma.masked) is np.ma.masked
    assert calendar.weekday([JD, np.ma.masked]).tolist() == [0, None]
    assert calendar.weekday(da.from_array(np.ma.masked_invalid([JD, np.nan]), 1)).compute().tolist() == [
        0,
        None,
    ]


def test_an_array_of_weathers_broadcasts_with_masked_and_lazy_stars():
    air = refraction.StandardAtmosphere([[900.0], [1000.0]])
    expected = air.refraction([1.0, 1.25])
    assert air.refraction(np.ma.masked_less([1.0, 1.25], 1.1)).tolist() == [[None, x] for x in expected[:, 1]]
    assert np.array_equal(air.refraction(da.from_array(np.array([1.0, 1.25]), 1)), expected)


def test_labels_are_matched_by_name_and_never_by_position():
    days, east = xr.DataArray(DAYS[:2], dims="night"), xr.DataArray([0.5, 1.0], {"site": ["a", "b"]})
    found = timekeeping.sidereal_time(days, east)
    assert found.sel(site="b")[0] == timekeeping.sidereal_time(DAYS[0], 1.0)
    with pytest.raises(ValueError, match="different indexes"):
        timekeeping.sidereal_time(pd.Series(DAYS[:2], [1, 2]), pd.Series([0.5, 1.0], [2, 1]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: timekeeping.mean_time(None), "`jd_ut1` must be a real number"),
        (lambda: timekeeping.mean_time("2460409"), "`jd_ut1` must be a real number"),
        (lambda: timekeeping.mean_time([JD, 1j]), "complex"),
        (lambda: timekeeping.mean_time([[JD, JD], [JD]]), "`jd_ut1` must be a real number"),
        (lambda: timekeeping.mean_time(np.array(["2024-04-08"], "M8[D]")), "Julian days"),
        (lambda: timekeeping.mean_time(pd.Series(pd.date_range("2024", periods=2))), "Julian days"),
        (lambda: series.harmonics(ROWS, [1.0, 2.0]), r"`period` must be one number, .* \(2,\)"),
        (lambda: eclipses.solar_eclipse(DAYS), "`date` must be one number"),
        (lambda: calendar.format_date(JD, [1, 2]), "`decimals` must be one number"),
        (lambda: eclipses.transit(JD, site=(ROWS, 0.5)), r"`site\[0\]` must be one number"),
        (lambda: orbits.make_observations(DAYS, RA, DEC), r"do not match: \(4,\), \(2,\)"),
        (lambda: kepler.propagate([1, 0], BY_NAME["v"], 1), "3 components"),
        (lambda: places.apparent_place(0.5, JD), "`star` must be a tuple"),
    ],
)
def test_what_is_no_number_is_refused_by_name(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_a_guard_follows_the_annotation_and_not_the_name():
    @pointwise()
    def both(latitude: ArrayLike, beta: Latitudes):
        return latitude, beta

    assert both(40.0, 0.5) == (40.0, 0.5)
    with pytest.raises(ValueError, match=r"beta must be .* radians"):
        both(0.5, 40.0)
    with pytest.raises(TypeError, match="no parameter 'r'"):
        pointwise(r=1)(both)
