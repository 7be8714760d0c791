"""A concrete frame of two storeys and two bays, in N, m, kg and s."""

import planeframe as pf


def build(storeys: int = 2, bays: int = 2, height: float = 4.8, span: float = 6.0) -> pf.Model:
    concrete = pf.Material(E=25e9, nu=0.2, density=2400)
    column = pf.Section.rectangle(concrete, width=0.45, depth=0.45)
    girder = pf.Section.rectangle(concrete, width=0.3, depth=0.6)
    model = pf.regular_frame(
        storeys,
        bays,
        height=height,
        span=span,
        column=column,
        girder=girder,
        floor_mass=2500,
        name="Two-storey frame",
        force_unit="N",
    )
    model.damping = pf.MassProportional(0.05)
    return model
