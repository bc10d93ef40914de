"""What `sphaerica orbit` prints. `sphaerica ephemeris` reads the text back by its first column."""

from typing import Any

from .. import calendar
from ._output import print_table

_MOST_RESIDUALS = 60
_ELEMENTS = ("q_au", "e", "incl_deg", "node_deg", "argperi_deg", "tp_mjd_tdb")
_MEANINGS = ("perihelion distance", "eccentricity", "inclination", "ascending node", "argument of perihelion")
_TERMS = {
    "a1_au_d2": "A1, away from the Sun",
    "a2_au_d2": "A2, forward in the orbit's plane",
    "a3_au_d2": "A3, along its pole",
}
_LAW = {
    "law_scale": "they are multiplied by g = scale (r/reach)^-m (1 + (r/reach)^n)^-k",
    **dict.fromkeys(("law_reach_au", "law_m", "law_n", "law_k"), ""),
}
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
    if _TERMS.keys() <= row.keys():
        for key, meaning in _TERMS.items():
            error = row[f"sigma_{key}"]
            lines.append((key, f"{row[key]:.6e}", f"± {error:.2g}" if error else "held", meaning))
        lines += [(key, f"{row[key]:.12g}", "", meaning) for key, meaning in _LAW.items()]
    forces = "the Sun, the planets and the Moon" if row["perturbed"] else "the Sun alone"
    return [
        *lines,
        ("equinox", row["equinox"], "", "of the ecliptic; the elements are heliocentric"),
        ("perturbed", "yes" if row["perturbed"] else "no", "", forces),
        ("format_version", str(row["format_version"]), "", "`sphaerica ephemeris` reads this text"),
    ]


def _impact_text(impact: dict[str, Any]) -> str:
    when = f"{impact['utc'].replace('T', ' ')} UTC ± {_rounded(impact['sigma_s'])} s"
    when += f" ({impact['local'].replace('T', ' ')})" if "local" in impact else ""
    text = f"Impact: {impact['body'].capitalize()}, {when}, at {impact['speed_km_s']:.2f} km/s"
    if (latitude := impact["latitude"]) is None:
        return text + "."
    longitude = impact["longitude"]
    place = f"{abs(latitude):.3f}°{'NS'[latitude < 0]} {abs(longitude):.3f}°{'EW'[longitude < 0]}"
    return f"{text},\n100 km above {place} ± {_rounded(impact['sigma_km'])} km."


def _rounded(error: float) -> str:
    return f"{error:.2g}" if error < 10 else f"{error:.0f}"


def _print_encounters(row: dict[str, Any]) -> None:
    if row["searched_utc"] is None:
        return
    dates = " to ".join(date.partition("T")[0] for date in row["searched_utc"])
    table = [
        {
            "body": entry["body"].capitalize(),
            "UTC": entry["utc"].replace("T", " ")[:-2],
            **({"local": entry["local"].replace("T", " ")} if "local" in entry else {}),
            "± s": _rounded(entry["sigma_s"]),
            "distance_au": f"{entry['distance_au']:.7f}",
            "± au": f"{entry['sigma_au']:.1e}",
            "km/s": f"{entry['speed_km_s']:.2f}",
        }
        for entry in row["approaches"][: -1 if row["impact"] else None]
    ]
    if table:
        print(f"\nApproaches within 0.05 au, from {dates}.")
        print_table(table, list(table[0]))
    if row["impact"]:
        print(f"\n{_impact_text(row['impact'])}")
    elif not table:
        print(f"It comes within 0.05 au of no planet from {dates}.")


def _print_residuals(row: dict[str, Any], everything: bool) -> None:
    shown = row["residuals"]
    if len(shown) > _MOST_RESIDUALS and not everything:
        shown = [entry for entry in shown if entry["outlier"]]
        print(
            "\nThe outliers; --residuals lists every observation."
            if shown
            else "\n--residuals lists every residual."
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
            print(f"{key:16}{value:>14}  {error:11}{meaning}".rstrip())
        origin = f"{row['method'].capitalize()}'s method" if " " not in row["method"] else row["method"]
        unit = "" if (ratio := row["unit_weight_error"]) is None else f", {ratio:.2f} times their errors"
        dates = f"from {row['first_utc'][:10]} to {row['last_utc'][:10]}"
        print(f"\n{row['observations']} observations {dates}; started by {origin}.")
        print(f"Residuals: {row['rms_arcsec']:.2f}″ rms{unit}. Outliers left out: {row['outliers']}.")
        _print_encounters(row)
        _print_residuals(row, all_residuals)
