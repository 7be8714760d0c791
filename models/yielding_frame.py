"""A steel moment frame with plastic hinges, gravity and P-delta, in N, m, kg and s. Try it with --scale 2."""

import planeframe as pf


def build(storeys: int = 4, bays: int = 2, height: float = 3.8, span: float = 6.0) -> pf.Model:
    steel = pf.Material(E=200e9, nu=0.3, density=7850)
    model = pf.regular_frame(
        storeys,
        bays,
        height=height,
        span=span,
        column=pf.Section(steel, area=0.018, inertia=4.2e-4),
        girder=pf.Section(steel, area=0.011, inertia=4.8e-4),
        floor_mass=4000,
        column_hinges=pf.Hinge(480e3, plastic_stiffness=2e6),
        girder_hinges=pf.Hinge(300e3, plastic_stiffness=2e6),
        name="Yielding frame",
        force_unit="N",
    )
    model.gravity = gravity = pf.Loads()
    for name in model.members:
        if str(name).startswith("girder"):
            gravity.member(name, y=-40e3)
    model.damping = pf.MassProportional(0.05, period=1.0)
    model.geometry = "p-delta"
    return model
