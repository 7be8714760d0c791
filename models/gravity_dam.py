"""A slice 1 m wide of the tallest monolith of Koyna dam, with no water, in N, m, kg and s."""

import numpy as np

import planeframe as pf


def build(lifts_below_neck: int = 14, lifts_above_neck: int = 7) -> pf.Model:
    concrete = pf.Material(E=31.027e9, nu=0.2, density=2643)
    heights, thicknesses = [0, 66.5, 103], [70, 19.25, 14.8]
    base, neck, crest = heights
    levels = [*np.linspace(base, neck, lifts_below_neck + 1), *np.linspace(neck, crest, lifts_above_neck + 1)[1:]]

    model = pf.Model("Gravity dam", force_unit="N")
    for lift, level in enumerate(levels):
        model.node(str(lift), 0, level)
        if lift > 0:
            thickness = float(np.interp((levels[lift - 1] + level) / 2, heights, thicknesses))
            model.beam(f"lift {lift}", str(lift - 1), str(lift), pf.Section.rectangle(concrete, 1, thickness))
    model.fix("0")
    model.damping = pf.MassProportional(0.05)
    return model
