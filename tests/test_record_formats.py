"""Agencies' formats and their traps."""

import contextlib
import warnings

import numpy as np
import pytest
import record_files as files
from record_files import VALUES

import planeframe as pf

pytestmark = pytest.mark.filterwarnings("error::planeframe.AccuracyWarning")
SOUND = {
    "peer": files.peer(),
    "peer, earlier": files.peer("43    0.0050    NPTS, DT", "ACCELERATION TIME HISTORY IN UNITS OF G"),
    "peer, original": files.peer(
        "NPTS=  43, DT= .00500", "ACCELERATION TIME HISTORY IN UNITS OF G. FILTER POINTS: HP=0.2 Hz"
    ),
    "peer, rotated": files.peer("43 0.0050 NPTS, DT", "  Acceleration in g", ["Scale factor = 2.4", "angle -37.0"]),
    "csmip": files.csmip(),
    "csmip, old": [*files.csmip(old=True), "\x1a\x1a"],
    "cosmos": files.cosmos(),
    "cosmos, in g": files.cosmos(2),
    "smc": files.smc(),
    "smc, converted": files.smc("0 UNKNOWN", width=16),
    "knet": files.knet(),
    "esm": files.esm(),
    "geonet": files.geonet(),
}


def read(folder, lines, newline="\n", **options):
    (folder / "a.dat").write_bytes(newline.join([*lines, ""]).encode())
    return pf.read_record(folder / "a.dat", **options)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r\r\n"])
@pytest.mark.parametrize("name", SOUND)
def test_each_format(tmp_path, name, newline):
    record = read(tmp_path, SOUND[name], newline)
    assert record.dt == 0.005
    assert 100 * record.acceleration == pytest.approx(VALUES - (name == "knet") * VALUES.mean(), abs=1e-3)
    assert "pier" in record.station.lower() or name == "peer, rotated"


def test_channels_by_number_or_label(tmp_path):
    three = files.csmip("90 Deg") + files.csmip("Up", 42) + files.csmip("0 Deg", 41)
    with pytest.raises(pf.RecordError, match="1: 90 Deg; 2: Up; 3: 0 Deg.*--channel"):
        read(tmp_path, three)
    assert [len(read(tmp_path, three, channel=channel).time) for channel in (1, "UP", "0 deg", "90")] == [
        43,
        42,
        41,
        43,
    ]
    for channel in (4, "deg", "down"):
        with pytest.raises(pf.RecordError, match="Choose by number"):
            read(tmp_path, three, channel=channel)
    assert read(tmp_path, files.geonet() + files.geonet("Up"), channel=2).component == "Up"


def test_uneven_smc_with_a_surplus(tmp_path):
    times = np.cumsum(np.random.default_rng(0).uniform(0.002, 0.01, 43))
    with pytest.warns(pf.AccuracyWarning) as caught:
        record = read(tmp_path, files.smc("1 UNCORRECTED ACCELEROGRAM", times, surplus=2))
    assert ["2 more numbers" in str(each.message) for each in caught] == [True, False]
    assert (record.pga, record.duration) == pytest.approx((abs(files.PEAK) / 100, times[-2] - times[0]), rel=0.01)


REFUSED = [
    (files.peer(quantity="DISPLACEMENT TIME HISTORY IN UNITS OF CM"), {}, "line 3: the file holds displacement"),
    (files.peer(quantity="VELOCITY TIME SERIES IN UNITS OF CM/S"), {}, "holds velocity"),
    (["", "", *files.peer(quantity="VELOCITY TIME SERIES IN UNITS OF CM/S")], {}, "line 5: "),
    (files.peer()[:-2], {}, "after 35 values, but the header says 43"),
    (files.peer(), {"units": "cm/s2"}, "states its units as g"),
    (files.peer(), {"dt": 0.01}, "step of 0.005 s"),
    (files.cosmos(quantity=2), {}, "holds velocity"),
    (files.cosmos(50), {}, "raw counts"),
    (files.smc("3 VELOCITY"), {}, "holds velocity"),
    (files.esm("DISPLACEMENT"), {}, "holds displacement"),
    *(
        (SOUND[name][:-cut], {}, "truncated")
        for name, cut in [("csmip", 10), ("cosmos", 5), ("smc", 1), ("knet", 1), ("esm", 1), ("geonet", 7)]
    ),
]


@pytest.mark.parametrize(("lines", "options", "message"), REFUSED)
def test_refusals(tmp_path, lines, options, message):
    with pytest.raises(pf.RecordError, match=message):
        read(tmp_path, lines, **options)


def test_the_peak_is_checked_against_the_header(tmp_path):
    with pytest.warns(pf.AccuracyWarning, match="header says"):
        read(tmp_path, [*files.esm()[:-1], "900"])


@pytest.mark.parametrize("name", [*SOUND, "table"])
def test_cut_or_garbled_files_give_a_record_or_a_record_error(tmp_path, name):
    lines = SOUND.get(name) or ["time (s);acc (gal)", *(f"{i / 200};{value}" for i, value in enumerate(VALUES))]
    whole, random, path = "\n".join([*lines, ""]).encode(), np.random.default_rng(1), tmp_path / "a"
    warnings.simplefilter("ignore", pf.AccuracyWarning)
    path.write_bytes(whole)
    sound = pf.read_record(path).acceleration
    for trial in range(240):
        content = bytearray(whole[: random.integers(len(whole))] if trial % 3 == 0 else whole)
        for at in random.integers(len(whole), size=3 * (trial % 3)):
            content[at] = random.integers(256) if trial % 2 else random.choice(list(b"0123456789.-E \n,"))
        path.write_bytes(content)
        with contextlib.suppress(pf.RecordError):
            values = pf.read_record(path).acceleration
            assert np.isfinite(values).all()
            if trial % 3 == 0 and name not in ("table", "esm", "knet"):
                assert np.array_equal(values, sound)
