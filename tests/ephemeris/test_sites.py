from math import degrees

import pytest

from sphaerica import sites
from sphaerica._data import observatories


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-33.87,151.21", (-33.87, 151.21, 0)),
        ("(−33.87, 151.21, 58 m)", (-33.87, 151.21, 58)),
        ("33°52'S,151°13'E", (-33 - 52 / 60, 151 + 13 / 60, 0)),
        ("33°52'12\"S 151°12'36\"E", (-33.87, 151.21, 0)),
        ("151.21E, 33.87s, 1km", (-33.87, 151.21, 1000)),
        ("33d52m12s,W70.5", (33.87, -70.5, 0)),
        ("52,23; 21,01", (52.23, 21.01, 0)),
        ("40.7 286.0", (40.7, -74, 0)),
        ("90,0", (90, 0, 0)),
        ("52,23 21,01", (52.23, 21.01, 0)),
        ("52,23, -21,01, 110", (52.23, -21.01, 110)),
        ("52,23° N 21,01° E", (52.23, 21.01, 0)),
        ("52°13′49,8″N 21°00′37,8″E", (52.2305, 21.0105, 0)),
        ("52 12,21 30", (52.2, 21.5, 0)),
        ("52,23,21", (52, 23, 21)),
        ("N 32° 46.8' W 096° 48.0'", (32.78, -96.8, 0)),
        ("N32.78 W96.80 140m", (32.78, -96.8, 140)),
        ("32 -96", (32, -96, 0)),
        ("32.78/-96.80", (32.78, -96.8, 0)),
        ("geo:32.78,-96.80,", (32.78, -96.8, 0)),
        ("３２.78，-96.80", (32.78, -96.8, 0)),
    ],
)
def test_sites_as_people_type_them(text, expected):
    site = sites.parse(text)
    assert (degrees(site.latitude), degrees(site.longitude), site.height) == pytest.approx(expected)


def test_an_observatory_code():
    site = sites.parse("568")
    assert (degrees(site.latitude), degrees(site.longitude)) == pytest.approx((19.826, -155.472), abs=0.01)
    assert site.height == pytest.approx(4210, abs=60)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("95,10", "latitude: it is more than 90°"),
        ("10,400", "more than 360°"),
        ("10N,20S", "direction S"),
        ("-10S,20", "both a minus sign"),
        ("Paris", "LAT,LON"),
        ("33 52", "LAT,LON"),
        ("-33 52", "LAT,LON"),
        ("-96.8,32.78", "the latitude comes first"),
        ("52,23, 21", "decimal comma or a height"),
        ("10,20,high", "height"),
        ("250", "not the code"),
        ("nan,3", "latitude"),
    ],
)
def test_bad_sites_name_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        sites.parse(text)


def test_every_observatory_on_the_ground_has_a_height_that_the_earth_has():
    codes = [code for code, entry in observatories.by_code().items() if entry.get("cos")]
    assert len(codes) > 2000
    assert [code for code in codes if not -450 < sites.parse(code).height < 6000] == []
    latitude, longitude, height = sites.parse("506")
    assert (degrees(latitude), degrees(longitude), height) == pytest.approx((53.3034, 9.96, 0), abs=1e-4)
