import datetime
import functools
import zoneinfo

import erfa
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from astropy.time import Time

from sphaerica import calendar, sky, timescales
from sphaerica._reduction import clocks

WARSAW = zoneinfo.ZoneInfo("Europe/Warsaw")
NOON = Time("2024-04-08T18:17:20.25")


def seconds_from(when, reference, zone=None):
    times = sky.instants(when, zone)
    return ((times.day - reference.tt.jd1) + (times._offsets()[0] - reference.tt.jd2)) * 86400


@pytest.mark.parametrize(
    "when",
    [
        "2024-04-08T18:17:20.25",
        "8 April 2024 8:17:20.25 pm +02:00",
        ["2024-04-08 18:17:20.25Z", NOON.tt],
        np.array([["2024-04-08T18:17:20.25"]]),
        datetime.datetime(2024, 4, 8, 18, 17, 20, 250_000),
        datetime.datetime(2024, 4, 8, 20, 17, 20, 250_000, WARSAW),
        np.datetime64("2024-04-08T18:17:20.250"),
        np.array(["2024-04-08T18:17:20.25"], "M8[ns]"),
        pd.Timestamp("2024-04-08 20:17:20.25", tz="Europe/Warsaw"),
        pd.DatetimeIndex(["2024-04-08 20:17:20.25"], tz="Europe/Warsaw"),
        pd.Series(pd.DatetimeIndex(["2024-04-08 20:17:20.25"], tz="Europe/Warsaw")),
        *(getattr(NOON, scale) for scale in ("utc", "tai", "tt", "tdb", "tcg", "tcb")),
    ],
    ids=repr,
)
def test_every_form_is_the_same_instant(when):
    assert np.max(np.abs(seconds_from(when, NOON))) < 1e-8


def test_universal_time_and_skyfields_times_keep_their_scales(timescale):
    assert sky.instants(Time(2378496.75, format="jd", scale="ut1")).ut1 == 2378496.75
    time = timescale.ut1(1900, 1, 1.25)
    assert (sky.instants(time).tt, sky.instants(time).ut1) == pytest.approx((time.tt, time.ut1), abs=1e-9)


@pytest.mark.parametrize(
    "text",
    [
        "2016-12-31T23:59:59.5",
        "2016-12-31T23:59:60.5",
        "2017-01-01T00:00:00.5",
        "2016-12-31T12:00:00.0",
        "1965-03-01T07:00:00.0",
        "1971-12-31T23:59:60.1",
    ],
)
def test_a_leap_second_converts_exactly_and_prints_again(text):
    for when in (text, Time(text)):
        assert abs(seconds_from(when, Time(text))) < 1e-8
    if text > "1972":
        assert sky.format_time(text) == sky.format_time(Time(text).tt) == f"{text}Z"


def test_a_leap_second_in_a_zone():
    assert abs(seconds_from("2017-01-01 00:59:60.5", Time("2016-12-31T23:59:60.5"), WARSAW)) < 1e-8
    assert sky.format_time("2016-12-31T23:59:60.5", WARSAW) == "2017-01-01T00:59:60.5+01:00"
    assert sky.format_time("2016-12-31T23:59:60.97") == "2017-01-01T00:00:00.0Z"
    assert sky.format_time("2016-12-31T23:59:59.97") == "2016-12-31T23:59:60.0Z"
    for text in ("2024-12-31T23:59:60", "2016-12-31T12:59:60", "2016-12-31T23:59:60+01:00"):
        with pytest.raises(ValueError, match="no leap second"):
            sky.instants(text)


@pytest.mark.parametrize("source", ["Leap_Second.dat", "finals2000A.all"])
def test_a_newer_leap_second_comes_from_the_iers_data(source, monkeypatch):
    installed = clocks._iers

    def later_release(name):
        lines = installed(name)
        if name != source:
            return lines
        if name == "Leap_Second.dat":
            return [*lines, b"    61041.0    1  1 2026       38"]
        dated = (line for line in lines if line[58:68].strip())
        return [x[:58] + b"%10.7f" % (float(x[58:68]) + (float(x[7:15]) >= 61041)) for x in dated]

    monkeypatch.setattr(clocks, "_iers", later_release)
    monkeypatch.setattr(clocks, "_daily", clocks._daily.__wrapped__)
    monkeypatch.setattr(clocks, "_steps", functools.cache(clocks._steps.__wrapped__))
    days = np.array([2461041.25, 2461041.75])
    assert (timescales.utc_to_tt(days) - days) * 86400 == pytest.approx([69.184, 70.184], abs=1e-4)
    assert sky.format_time("2025-12-31T23:59:60.2") == "2025-12-31T23:59:60.2Z"


def test_clocks_that_change():
    around = ["2025-03-30T00:59:59.9Z", "2025-03-30T01:00Z", "2025-10-26T00:30Z", "2025-10-26T01:30Z", np.nan]
    shown = ["2025-03-30T01:59:59.9+01:00", "2025-03-30T03:00:00.0+02:00"]
    shown += ["2025-10-26T02:30:00.0+02:00", "2025-10-26T02:30:00.0+01:00", None]
    assert sky.format_time(around, "europe/warsaw") == shown
    assert sky.format_time(shown[:4], "Asia/Kathmandu")[3] == "2025-10-26T07:15:00.0+05:45"
    assert sky.format_time("1900-01-01", "Africa/Monrovia", 0) == "1899-12-31T23:16:52-00:43:08"
    assert sky.format_time("-0584-05-28T23:00", "UTC+3") == "-0584-05-29T02:00:00.0+03:00"
    with pytest.raises(ValueError, match=r"skipped 2025-03-30T02:30.*\+01:00 or \+02:00"):
        sky.instants("2025-03-30T02:30", WARSAW)
    with pytest.raises(ValueError, match="showed 2025-10-26T02:30 twice"):
        sky.instants(np.datetime64("2025-10-26T02:30"), WARSAW)
    late = datetime.datetime(2025, 10, 26, 2, 30, fold=1)
    assert sky.format_time(sky.instants(late, WARSAW)) == "2025-10-26T01:30:00.0Z"
    # That day began at one o'clock.
    assert sky.format_time(sky.instants("2018-11-04", "America/Sao_Paulo")) == "2018-11-04T03:00:00.0Z"


@pytest.mark.parametrize(
    ("zone", "hint"),
    [
        ("Warsaw", "Europe/Warsaw"),
        ("America/NewYork", "America/New_York"),
        ("../etc", "IANA"),
        ("", "IANA"),
        ("+25", "IANA"),
        ("Europe", "IANA"),
    ],
)
def test_an_unknown_zone_is_refused(zone, hint):
    with pytest.raises(ValueError, match=f"no time zone.*{hint}"):
        sky.format_time(2460409.5, zone)


def test_labels_masks_and_gaps_carry_over():
    dates = np.array(["2024-04-08", "NaT"], "M8[s]")
    expected = sky.observe("sun", 2460408.5).declination
    labelled = sky.observe("sun", xr.DataArray(dates, dims="night")).declination
    assert (labelled.dims, labelled[0]) == (("night",), expected)
    assert np.isnan(labelled[1])
    assert sky.observe("sun", pd.Series(dates, ["a", "b"])).declination["a"] == expected
    assert sky.observe("sun", np.ma.array([2460408.5, 0], mask=[0, 1])).declination.tolist() == [
        expected,
        None,
    ]


def test_the_calendar_is_erfas():
    numbers = np.random.default_rng(4).integers(0, 5_000_000, 20_000) + 0.5
    year, month, day, _ = erfa.jd2cal(numbers, 0)
    assert np.array_equal(calendar.calendar_date(numbers, calendar="gregorian")[:3], (year, month, day))
    assert np.array_equal(calendar.julian_day(year, month, day, calendar="gregorian"), numbers)
    with pytest.raises(ValueError, match="the year must be a whole number"):
        calendar.julian_day(10**20)
