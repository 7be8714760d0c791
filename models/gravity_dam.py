"""A slice 1 m wide of the tallest monolith of Koyna dam, by default with no water, in N, m, kg and s."""

import planeframe as pf


def build(water_depth: float = 0.0, tapered: bool = False) -> pf.Model:
    concrete = pf.Material(E=31.027e9, nu=0.2, density=2643)
    profile = [(0, 70), (66.5, 19.25), (103, 14.8)]
    model = pf.gravity_dam(
        profile,
        concrete,
        lifts=[14, 7],
        tapered=tapered,
        water_depth=water_depth,
        water_density=1000,
        name="Gravity dam",
        force_unit="N",
    )
    model.damping = pf.MassProportional(0.05)
    return model
