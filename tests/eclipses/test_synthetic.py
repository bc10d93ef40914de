"""A made-up Sun and Moon, with Ernst's radii. The expected values are from the tangency of their discs."""

import numpy as np
import pytest

from sphaerica import eclipses
from sphaerica.generated import eclipses as kernels

LATITUDE = np.radians(44)
CONTACTS = [-1.4083550, -0.0343219, 0.0411197, 1.4427510]


def place(right_ascension, declination, distance):
    a, d = np.radians([right_ascension, declination])
    return distance * np.array([np.cos(d) * np.cos(a), np.cos(d) * np.sin(a), np.sin(d)])


def elements(t):
    """x, y, d, mu, l1, l2, tan f1 and tan f2, t hours after apparent noon at Greenwich."""
    sun, moon = place(60 + 0.042 * t, 20 + 0.008 * t, 23700), place(60 + 0.62 * t, 20.4 + 0.12 * t, 57)
    a, d, apart = kernels.shadow_axis(*(sun - moon))
    x, y, z = kernels.shadow_coordinates(*moon, a, d)
    (l1, slope1), (l2, slope2) = (kernels.shadow_cone(z, apart, 109.0488, k) for k in (0.2725, -0.2725))
    return np.array([x, y, d, np.radians(15 * t + 60 + 0.042 * t) - a, l1, l2, slope1, slope2])


def test_the_elements_come_from_the_places():
    x, y, d, mu, *cones = elements(1)
    assert [x, y, *cones[:2]] == pytest.approx([0.5398161, 0.5115141, 0.5360418, -0.0102779], abs=1e-7)
    assert cones[2:] == pytest.approx([0.00462388, 0.00460083], abs=1e-8)
    assert np.degrees([d, mu]) == pytest.approx([20.006763, 15.001389], abs=1e-6)


@pytest.mark.parametrize(
    ("cone", "side", "expected"), [*zip((0, 1, 1, 0), (0, 0, 1, 1), CONTACTS, strict=True)]
)
def test_the_iteration_finds_each_contact(cone, side, expected):
    site = kernels.site_on_spheroid(LATITUDE, 0, 1 / 297)

    def offset_and_radius(t):
        x, y, d, mu, *cones = elements(t)
        xi, eta, zeta = kernels.observer_in_frame(*site, mu, d)
        return np.array([x - xi, y - eta]), abs(kernels.cone_radius(cones[cone], cones[cone + 2], zeta))

    t = 0.0
    for _ in range(8):
        offset, radius = offset_and_radius(t)
        velocity = (offset_and_radius(t + 1e-3)[0] - offset) / 1e-3
        t += kernels.edge_crossings(*offset, *velocity, radius)[side]
    assert t == pytest.approx(expected, abs=1e-7)


def test_an_eclipse_made_of_these_elements_has_the_same_contacts():
    """To 0.2 s, which is what the site's 60 m between Ernst's spheroid and WGS 84 are worth."""
    hours, noon = np.linspace(-3, 3, 13), 2451686.0
    cubics = np.polynomial.polynomial.polyfit(hours, elements(hours)[:6].T, 3).T
    made = eclipses.BesselianElements(noon, 0.0, *map(tuple, cubics), *elements(0)[6:])
    local = eclipses.SolarEclipse.from_elements(made).local(LATITUDE, 0)
    found = [(contact.time - noon) * 24 for contact in (local.c1, local.c2, local.c3, local.c4)]
    assert local.kind == "total"
    assert found == pytest.approx(CONTACTS, abs=0.2 / 3600)
