"""Version 2 of a saved orbit, which holds the non-gravitational terms."""

import json

import numpy as np
import pytest

from sphaerica import orbits

FORMAT_2 = json.loads("""{"object": "C/X", "epoch_mjd_tdb": 60600.0, "q_au": 1.2, "e": 0.9, "incl_deg": 20.0,
"node_deg": 120.0, "argperi_deg": 53.0, "tp_mjd_tdb": 60620.0, "equinox": "J2000", "perturbed": true,
"format_version": 2, "a1_au_d2": 2e-7, "a2_au_d2": -3e-8, "a3_au_d2": 1e-9,
"law_scale": 1.0, "law_reach_au": 1.5, "law_m": 2.0, "law_n": 3.0, "law_k": 0.5}""") | {
    "covariance": (np.eye(6) * 1e-14).tolist(),
    "non_gravitational_covariance": (np.eye(3, 9, 6) * 1e-18).tolist(),
}


@pytest.fixture
def opened(tmp_path):
    def from_row(without=(), **changes):
        row = {key: value for key, value in (FORMAT_2 | changes).items() if key not in without}
        (path := tmp_path / "given.json").write_text(json.dumps([row]), encoding="utf-8")
        return orbits.read_orbit(path)

    return from_row


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_the_second_format_opens_and_is_written(opened, tmp_path, suffix):
    orbits.write_orbit(path := tmp_path / f"again.{suffix}", opened())
    terms = orbits.read_orbit(path).non_gravitational
    assert (terms.a1, terms.a2, terms.a3, terms.law) == (2e-7, -3e-8, 1e-9, (1.0, 1.5, 2.0, 3.0, 0.5))
    if suffix == "json":
        assert terms.errors == pytest.approx([1e-9] * 3)
        assert json.loads(path.read_text())[0]["format_version"] == 2


def test_an_orbit_without_the_terms_stays_in_the_first_format(opened, tmp_path):
    plain = opened(
        [key for key in FORMAT_2 if key.startswith(("law", "non")) or key.endswith("d2")], format_version=1
    )
    orbits.write_orbit(path := tmp_path / "plain.json", plain)
    assert (plain.non_gravitational, json.loads(path.read_text())[0]["format_version"]) == (None, 1)


def test_terms_are_never_lost_in_silence(opened):
    with pytest.raises(ValueError, match="lacks a2_au_d2, law_k"):
        opened(["a2_au_d2", "law_k"])
    with pytest.raises(ValueError, match="not in 1e-8"):
        opened(a1_au_d2=3.2)


def test_c1998p1_fits_with_its_jets_and_every_output_keeps_them(cli, shared, tmp_path):
    observations = shared("reference/astrometry/C1998P1.obs")
    assert "use --non-gravitational\n" in cli("orbit", observations).err
    places = []
    for form in ([], ["--csv"], ["--json"]):
        run = cli("orbit", observations, "--non-gravitational", *form)
        (path := tmp_path / "comet").write_text(run.out, encoding="utf-8")
        (row,) = cli("ephemeris", path, "--from", "1999-05-01", "--json").json
        places.append([row["ra_deg"], row["dec_deg"]])
    assert np.ptp(places, axis=0).max() < 0.01 / 3600
    assert run.json[0]["rms_arcsec"] < 1.1
    assert run.json[0]["outliers"] < 25
    assert row["sigma_arcsec"] < 2
