"""Which nodes are floors."""

import pytest
from support import ELCENTRO, POST_SECTION, line

import planeframe as pf


def stick():
    model = line({level: (0, 3 * level) for level in range(4)}, {0: ""})
    for level in (1, 2, 3):
        model.mass(level, x=1e4)
        model.spring(level, level - 1, level, "x", 1e6 if level == 2 else 1e7)
    return model


def frame(feet_on_springs=False, split=False, floors="beam"):
    model = line({(f"{floor}-{side}"): (6 * side, 3 * floor) for floor in range(4) for side in (0, 1)}, {})
    for side in (0, 1):
        model.fix(f"0-{side}")
        for floor in (1, 2, 3):
            below, above = f"{floor - 1}-{side}", f"{floor}-{side}"
            if feet_on_springs or split:
                model.node(f"under {above}", 6 * side, 3 * floor - (1.5 if split else 3))
                if split:
                    model.beam(f"stub {above}", below, f"under {above}", POST_SECTION)
                else:
                    model.tie(below, f"under {above}", "x", "y")
                    model.spring(f"foot {above}", below, f"under {above}", "rz", 1e7)
                below = f"under {above}"
            model.beam(f"column {above}", below, above, POST_SECTION)
            model.mass(above, 1e3)
    for floor in (1, 2, 3):
        ends = f"{floor}-0", f"{floor}-1"
        model.tie(*ends, "x") if floors == "tie" else getattr(model, floors)(f"girder {floor}", *ends, POST_SECTION)
    return model


def test_a_damper_on_one_storey_hides_no_other():
    model, record = stick(), ELCENTRO.trimmed(0, 4)
    model.dashpot("damper", 0, 1, "x", 1e4)
    result = pf.run(model, record)
    drifts = [abs(result.drift(level, level + 1).peak) for level in range(3)]
    assert result.peaks("storeys")["drift"] == pytest.approx(drifts)
    assert pf.suite(model, [record], workers=1)["drift"] == pytest.approx([max(drifts)])


@pytest.mark.parametrize(
    "options",
    [{}, {"feet_on_springs": True}, *({"split": True, "floors": kind} for kind in ("beam", "truss", "tie"))],
    ids=str,
)
def test_the_floors_of_a_frame(options):
    result = pf.static(frame(**options), pf.Loads().node("3-0", x=1e3))
    table = result.peaks("storeys")
    assert (table["node above"], table["shear"]) == (["1-0", "2-0", "3-0"], pytest.approx([1e3] * 3))
    assert table["drift"] == pytest.approx([result.drift(f"{floor}-0", f"{floor + 1}-0") for floor in range(3)])


def test_a_wall_that_is_tied_to_a_frame():
    model = frame()
    for floor in range(4):
        model.node(floor, -4, 3 * floor)
    model.fix(0)
    for floor in (1, 2, 3):
        model.beam(floor, floor - 1, floor, POST_SECTION)
        model.tie(floor, f"{floor}-0", "x") if floor < 3 else model.beam("link", 3, "3-0", POST_SECTION)
    assert pf.static(model, pf.Loads().node(3, x=1e3)).peaks("storeys")["node above"] == [1, 2, 3]


def test_a_residual_drift_takes_two_nodes():
    with pytest.raises(pf.ModelError, match="two nodes"):
        pf.run(stick(), ELCENTRO, duration=1).residual_drift(1)
