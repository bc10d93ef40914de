"""What `sphaerica orbit` prints. `sphaerica ephemeris` reads the text back by its first column."""

from typing import Any

from .. import calendar
from ._output import print_table

NESTED = ("covariance", "residuals", "skipped", "warnings")
_MOST_RESIDUALS = 60
_ELEMENTS = ("q_au", "e", "incl_deg", "node_deg", "argperi_deg", "tp_mjd_tdb")
_MEANINGS = ("perihelion distance", "eccentricity", "inclination", "ascending node", "argument of perihelion")
_DECIMALS = (10, 10, 8, 8, 8, 7)


def _date(mjd: float) -> str:
    return calendar.format_date(mjd + calendar.MJD_ZERO).replace("T", " ") + " TDB"


def _element_lines(row: dict[str, Any]) -> list[tuple[str, str, str, str]]:
    lines = [("epoch_mjd_tdb", f"{row['epoch_mjd_tdb']:.7f}", "", _date(row["epoch_mjd_tdb"]))]
    meanings = (*_MEANINGS, f"perihelion, {_date(row['tp_mjd_tdb'])}")
    for key, decimals, meaning in zip(_ELEMENTS, _DECIMALS, meanings, strict=True):
        error = row[f"sigma_{key}"]
        lines.append((key, f"{row[key]:.{decimals}f}", f"± {error:.2g}" if error else "held", meaning))
    if row["period_days"]:
        lines.append(
            (
                "a_au",
                f"{row['a_au']:.7f}",
                "",
                f"semi-major axis; period {row['period_days'] / 365.25:.5g} years",
            )
        )
    forces = "the Sun, the planets and the Moon" if row["perturbed"] else "the Sun alone"
    return [
        *lines,
        ("equinox", row["equinox"], "", "of the ecliptic; the elements are heliocentric"),
        ("perturbed", "yes" if row["perturbed"] else "no", "", forces),
        ("format_version", str(row["format_version"]), "", "`sphaerica ephemeris` reads this text"),
    ]


def _print_residuals(row: dict[str, Any], everything: bool) -> None:
    shown = row["residuals"]
    if len(shown) > _MOST_RESIDUALS and not everything:
        shown = [entry for entry in shown if entry["outlier"]]
        print(
            "\nThe outliers; --residuals lists every observation." if shown else "--residuals lists them all."
        )
    elif shown:
        print("\nObserved − computed, in arcseconds.")
    table = [
        {
            "line": entry["line"],
            "UTC": entry["utc"].replace("T", " "),
            "site": entry["site"],
            "Δα cos δ": f"{round(entry['ra_cos_dec_arcsec'], 2) + 0.0:+.2f}",
            "Δδ": f"{round(entry['dec_arcsec'], 2) + 0.0:+.2f}",
            "σ": f"{entry['sigma_arcsec']:.2f}",
            "distance_au": f"{entry['distance_au']:.6f}",
            "": "outlier" * entry["outlier"],
        }
        for entry in shown
    ]
    if table:
        print_table(table, list(table[0]))


def print_report(rows: list[dict[str, Any]], all_residuals: bool) -> None:
    for number, row in enumerate(rows, 1):
        if len(rows) > 1:
            print("\n" * (number > 1) + f"Orbit {number} of {len(rows)}")
        print(f"{'object':16}{row['object']}")
        for key, value, error, meaning in _element_lines(row):
            print(f"{key:16}{value:>14}  {error:11}{meaning}")
        origin = f"{row['method'].capitalize()}'s method" if " " not in row["method"] else row["method"]
        unit = "" if (ratio := row["unit_weight_error"]) is None else f", {ratio:.2f} times their errors"
        dates = f"from {row['first_utc'][:10]} to {row['last_utc'][:10]}"
        print(f"\n{row['observations']} observations {dates}; started by {origin}.")
        print(f"Residuals: {row['rms_arcsec']:.2f}″ rms{unit}. Outliers left out: {row['outliers']}.")
        _print_residuals(row, all_residuals)
