"""A legal model that cannot give what is asked of it gets a word, with the cure. A sound one gets none."""

import re

import pytest
from support import ELCENTRO, post
from test_massless import maxwell

import planeframe as pf

pytestmark = pytest.mark.filterwarnings("error::planeframe.AccuracyWarning")


def words(result):
    return " ".join(result.summary().split())


def test_a_mode_that_matters_and_has_next_to_no_damping(tmp_path):
    model = pf.load_model("cable_stayed_bridge")
    table = pf.modes(model, 12).table()
    assert (table.columns[-1], table["damping (%)"][::11]) == ("damping (%)", pytest.approx([5, 0.24], abs=0.005))
    result = pf.load_result(pf.run(model, ELCENTRO).save(tmp_path / "a.h5"))
    assert re.search(r"Mode 12, .* only 0.24% damping.*modes=\(1, 12\)", words(result))
    assert "damping (%)" in result.export(tmp_path / "a.html").read_text(encoding="utf-8")
    model.damping = pf.ModalDamping(0.05)
    assert "rings" not in words(pf.run(model, ELCENTRO, duration=3))


def test_the_damping_of_a_dashpot_in_series():
    omega, relaxation = 40**0.5, 1.0
    loss = 2e4 * omega * relaxation / (1 + (omega * relaxation) ** 2)
    assert pf.modes(maxwell(4e4)).table()["damping (%)"] == pytest.approx([100 * loss / (2 * 4e4)], abs=1e-3)


def test_two_records_along_one_direction():
    shock, aftershock = ELCENTRO.trimmed(0, 3), pf.read_record("elcentro-180").trimmed(0, 3)
    for both in ([shock, aftershock], [pf.Shaking(y=shock), pf.Shaking(y={"base": shock})]):
        with pytest.warns(pf.AccuracyWarning, match="Two records act along . at once.*followed_by"):
            pf.run(post(), both)
    assert pf.run(post(), [shock, pf.Shaking(y=aftershock)]).warnings == []
    sequence = shock.followed_by(aftershock, pause=2)
    assert (sequence.dt, sequence.duration, sequence.name) == (0.01, pytest.approx(8.01), "elcentro then elcentro-180")
    assert sequence.acceleration[:301:2] == pytest.approx(shock.acceleration)
    assert sequence.acceleration[301:].tolist() == [0] * 200 + aftershock.acceleration.tolist()
