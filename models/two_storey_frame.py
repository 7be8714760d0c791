"""A concrete frame of two storeys and two bays, in N, m, kg and s."""

import planeframe as pf


def build(storeys: int = 2, bays: int = 2, height: float = 4.8, span: float = 6.0) -> pf.Model:
    concrete = pf.Material(E=25e9, nu=0.2, density=2400)
    column = pf.Section.rectangle(concrete, width=0.45, depth=0.45)
    girder = pf.Section.rectangle(concrete, width=0.3, depth=0.6)

    model = pf.Model("Two-storey frame", force_unit="N")
    for floor in range(storeys + 1):
        for line in range(bays + 1):
            here = f"{floor}-{line}"
            model.node(here, line * span, floor * height)
            if floor == 0:
                model.fix(here)
                continue
            model.beam(f"column {here}", f"{floor - 1}-{line}", here, column)
            if line > 0:
                model.beam(f"girder {here}", f"{floor}-{line - 1}", here, girder, mass_per_length=2500)
    model.damping = pf.MassProportional(0.05)
    return model
