import itertools
import math

import pytest

from sphaerica import sphere


def solved(**degrees):
    return sphere.solve_triangle(**{part: math.radians(value) for part, value in degrees.items()})


@pytest.mark.parametrize(
    "parts",
    [
        {"a": 90, "b": 90, "A": 60},  # two quadrants lie opposite two right angles
        {"A": 90, "B": 90, "a": 60},
        {"a": 60, "b": 120, "A": 90},  # cos a = cos b cos c makes c a half turn
        {"a": 120, "b": 120, "c": 120},
        {"A": 50, "B": 60, "C": 70},
    ],
)
def test_an_arc_a_lune_or_a_hemisphere_is_no_triangle(parts):
    with pytest.raises(sphere.ImpossibleTriangleError, match="no such triangle"):
        solved(**parts)


@pytest.mark.parametrize("given", ["abc", "ABC", "abA", "ABa", "bcA", "BCa"])
def test_every_solution_for_round_angles_is_a_triangle(given):
    for values in itertools.product(range(15, 180, 15), repeat=3):
        try:
            triangles = solved(**dict(zip(given, values, strict=True)))
        except sphere.ImpossibleTriangleError:
            continue
        for a, b, c, A, B, C in triangles:
            assert all(1e-3 < part < math.pi - 1e-3 for part in (a, b, c, A, B, C)), values
            rule = math.cos(a) * math.cos(b) + math.sin(a) * math.sin(b) * math.cos(C)
            assert math.cos(c) == pytest.approx(rule, abs=1e-6), values
            rule = math.cos(b) * math.cos(c) + math.sin(b) * math.sin(c) * math.cos(A)
            assert math.cos(a) == pytest.approx(rule, abs=1e-6), values


def test_a_tiny_isosceles_triangle_is_still_solved():
    (triangle,) = sphere.solve_triangle(a=1e-9, b=1e-9, A=math.pi / 3)
    assert triangle.c == pytest.approx(1e-9, rel=1e-9)
