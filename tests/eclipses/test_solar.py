import datetime
import tracemalloc

import numpy as np
import pytest

from sphaerica import calendar, eclipses


@pytest.fixture(scope="module")
def april():
    return eclipses.solar_eclipse("2024-04-08")


def test_nasas_figures_for_2024(april):
    assert (april.kind, april.code, april.saros, april.central) == ("total", "T", 139, True)
    assert calendar.format_date(april.greatest_tt) == "2024-04-08T18:18:29"
    assert (april.gamma, april.magnitude) == pytest.approx((0.3431, 1.0566), abs=1e-4)
    assert (april.width_km, april.duration_s) == pytest.approx((198, 268), abs=1)


def test_a_partial_eclipse_whose_axis_misses_the_earth():
    eclipse = eclipses.solar_eclipse("2025-03-29")
    assert (eclipse.kind, eclipse.central, eclipse.sun_altitude) == ("partial", False, 0)
    assert eclipse.magnitude == pytest.approx(0.9376, abs=2e-4)
    assert np.isnan([eclipse.width_km, eclipse.duration_s]).all()
    assert list(eclipse.contacts()) == ["p1", "p4"]
    with pytest.raises(ValueError, match="partial and has no path"):
        eclipse.path()


def test_a_hybrid_changes_kind_along_its_path():
    eclipse = eclipses.solar_eclipse("2023-04-20")
    path = eclipse.path()
    kinds = eclipse.local(path.central_latitude, path.central_longitude).kind
    assert (eclipse.kind, kinds[0], kinds[len(kinds) // 2], kinds[-1]) == (
        "hybrid",
        "annular",
        "total",
        "annular",
    )


def test_in_progress_at_sunrise_and_at_sunset():
    local = eclipses.solar_eclipse("2017-08-21").local(
        *np.radians([[21.3069, 14.7167], [-157.8583, -17.4677]])
    )
    assert local.c1.visible.tolist() == [False, True]
    assert local.c4.visible.tolist() == [True, False]
    assert local.c1.time[0] < local.sunrise[0] < local.maximum.time[0] == local.best.time[0]
    assert local.c1.time[1] < local.sunset[1] == local.best.time[1] < local.maximum.time[1]
    assert np.degrees(local.best.altitude[1]) == pytest.approx(-50 / 60, abs=1e-4)
    assert 0 < local.visible_magnitude[1] < local.magnitude[1]


def test_the_sun_may_be_up_only_in_the_middle():
    eclipse = eclipses.solar_eclipse("2011-01-04")
    local = eclipse.local(*np.meshgrid(np.radians(np.arange(66, 69, 0.02)), np.radians(np.arange(30, 60))))
    between = ~local.c1.visible & ~local.c4.visible & (local.kind == "partial")
    assert between.any()
    assert (local.sunrise[between] < local.sunset[between]).all()


def test_sites_that_see_nothing(april):
    local = april.local(*np.radians([[-33.87, 40.0, np.nan], [151.21, 60.0, 0.0]]))
    assert local.kind.tolist() == ["none"] * 3
    assert local.visible_magnitude.tolist() == [0, 0, 0]
    assert not local.maximum.visible.any()


def test_grazes_of_the_umbra_and_the_penumbra(april):
    for curve in april.curves(()):
        if curve.name in ("northern limit", "southern penumbral limit"):
            k, umbra = len(curve.time) // 2, curve.name == "northern limit"
            local = april.local(curve.latitude[k] + np.array([-30, 30]) / 6.4e6, curve.longitude[k])
            assert local.kind.tolist() == (["total", "partial"] if umbra else ["none", "partial"])
            lasts = local.duration_s[0] if umbra else (local.c4.time - local.c1.time)[1] * 86400
            assert 0 < lasts < (10 if umbra else 90)


def test_an_array_gives_what_its_sites_give_alone(april):
    chance = np.random.default_rng(4)
    latitude, longitude = chance.uniform(0, 1.2, (3, 4000)), chance.uniform(-2.6, -0.3, 4000)
    together = april.local(latitude, longitude, 100)
    for i, j in zip(chance.integers(3, size=12), chance.integers(4000, size=12), strict=True):
        alone = april.local(latitude[i, j], longitude[j], 100)
        assert alone.kind == together.kind[i, j]
        assert alone.c1.time == pytest.approx(together.c1.time[i, j], abs=1e-9, rel=0, nan_ok=True)
    assert april.local([], []).kind.shape == (0,)


def test_work_arrays_do_not_grow_with_the_sites(april):
    def spare(count):
        latitude = np.linspace(0, 1, count)
        tracemalloc.start()
        result = april.local(latitude, -1.7)
        held, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert result.kind.shape == (count,)
        return peak - held

    assert spare(160_000) < 1.5 * spare(20_000)


def test_the_next_eclipse_seen_from_a_site():
    warsaw = np.radians([52.23, 21.01])
    assert eclipses.next_solar_eclipse("2024-01-01", *warsaw).date == "2025-03-29"
    assert eclipses.next_solar_eclipse("2025-03-29 11:30", *warsaw).date == "2025-03-29"
    assert eclipses.next_solar_eclipse("2025-03-29 14:00", *warsaw).date == "2026-08-12"
    assert eclipses.next_solar_eclipse(2024, *np.radians([-33.87, 151.21]), kind="total").date == "2028-07-22"
    with pytest.raises(eclipses.NoEventError, match=r"2053-10-09, where DE421 ends.*de440"):
        eclipses.next_solar_eclipse(2024, *warsaw, kind="total")


@pytest.mark.parametrize(
    "when", ["8 April 2024", datetime.date(2024, 4, 8), datetime.datetime(2024, 4, 8, 3), 2460409.0]
)
def test_dates_in_any_form(april, when):
    assert eclipses.solar_eclipse(when) == april


def test_spans_include_both_ends():
    assert [e.date for e in eclipses.solar_eclipses("2024-04-08", "2024-10-02")] == [
        "2024-04-08",
        "2024-10-02",
    ]
    assert len(eclipses.solar_eclipses(1935)) == 5
    assert eclipses.solar_eclipses("2024-05-01", "2024-05-02") == []
    assert eclipses.lunar_eclipses("2024-05-01", "2024-05-02") == []
    assert eclipses.solar_eclipse("2012-05-21").date == "2012-05-20"


def test_the_ends_of_the_ephemeris():
    assert [e.date for e in eclipses.solar_eclipses("1899-07-29", "1899-12-31")] == ["1899-12-03"]
    assert eclipses.solar_eclipses("2053-01-01", "2053-10-08")[-1].date == "2053-09-12"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((np.radians(95), 0), "latitude must be from"),
        ((0.5, 100), "radians"),
        (([0, 1], [0, 1, 2]), "shapes"),
    ],
)
def test_bad_sites_are_refused(april, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        april.local(*arguments)
