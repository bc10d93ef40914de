"""Times and places in words, for pictures and for the command line."""

import math

from .. import calendar


def clock(jd: float, decimals: int = 1) -> str | None:
    """The time of day, or None for NaN."""
    return None if math.isnan(jd) else calendar.format_date(jd, decimals).partition("T")[2]


def place(latitude: float, longitude: float, decimals: int = 2) -> str:
    north, east = math.degrees(latitude), math.degrees(longitude)
    return f"{abs(north):.{decimals}f}°{'NS'[north < 0]} {abs(east):.{decimals}f}°{'EW'[east < 0]}"


def minutes(seconds: float) -> str:
    whole, tenths = divmod(round(seconds * 10), 600)
    return f"{whole} min " * bool(whole) + f"{tenths / 10:.1f} s"
