"""The refractions with which Krylov compares his own, in seconds, by the apparent zenith distance."""

_ZENITH_DISTANCES = (*range(12, 82, 3), 82, 83, 84, 85, 86, 87, 88, 89, 89.5, 90)


def between(first: float, last: float) -> list[float]:
    """The zenith distances of the paper's tables, in degrees."""
    return [z for z in _ZENITH_DISTANCES if first <= z <= last]


def _by_zenith_distance(degrees: tuple[float, ...], seconds: str) -> dict[float, float]:
    return dict(zip(degrees, map(float, seconds.split()), strict=True))


# For spring and autumn, as sent to Flamsteed in 1694.
NEWTONS_FIRST = _by_zenith_distance(
    _ZENITH_DISTANCES,
    """11 14 17 20 23 27 30 34 38 43 48 53 59 65 73 81 91 103 118 137 162 196 245 324
    363 411 472 553 664 820 1049 1392 1665 2000""",
)
# As Halley published it in 1721.
NEWTONS_SECOND = _by_zenith_distance(
    (*range(30, 75, 5), *range(75, 90), 89.5, 90),
    "31 38 45 54 64 76 92 114 146 197 211 227 245 267 292 322 360 407 465 542 648 800 1028 1387 1655 2025",
)
# E. and B. Strömgren, Lehrbuch der Astronomie (1933), for 0 °C and 760 mm.
STROMGREN = _by_zenith_distance(
    _ZENITH_DISTANCES,
    """12.8 16.1 19.6 23.1 26.8 30.7 34.8 39.1 43.8 48.7 54.2 60.2 66.8 74.3 82.7 92.5 104.0 117.7 134.5 155.8
    183.5 221.5 276.9 365.3 407.6 460.2 527.1 614.6 733.0 899.8 1147.2 1537.1 1821.3 2198.6""",
)
