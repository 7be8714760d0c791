"""A steel moment frame with plastic hinges, gravity and P-delta, in N, m, kg and s. Try it with --scale 2."""

import planeframe as pf


def build(storeys: int = 4, bays: int = 2, height: float = 3.8, span: float = 6.0) -> pf.Model:
    steel = pf.Material(E=200e9, nu=0.3, density=7850)
    column, girder = pf.Section(steel, area=0.018, inertia=4.2e-4), pf.Section(steel, area=0.011, inertia=4.8e-4)

    model = pf.Model("Yielding frame", force_unit="N")
    model.gravity = gravity = pf.Loads()
    for floor in range(storeys + 1):
        for line in range(bays + 1):
            here = f"{floor}-{line}"
            model.node(here, line * span, floor * height)
            if floor == 0:
                model.fix(here)
                continue
            model.beam(f"column {here}", f"{floor - 1}-{line}", here, column, hinges=pf.Hinge(480e3, 2e6))
            if line > 0:
                model.beam(
                    f"girder {here}",
                    f"{floor}-{line - 1}",
                    here,
                    girder,
                    mass_per_length=4000,
                    hinges=pf.Hinge(300e3, 2e6),
                )
                gravity.member(f"girder {here}", y=-40e3)
    model.damping = pf.MassProportional(0.05, period=1.0)
    model.geometry = "p-delta"
    return model
