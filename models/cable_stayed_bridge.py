"""A steel cable-stayed bridge with two towers and fans of stays, in N, m, kg and s."""

import planeframe as pf


def build(stays: int = 4, panel: float = 23.4, tower_height: float = 46.8, pier_height: float = 15.6) -> pf.Model:
    steel = pf.Material(E=210e9, nu=0.3, density=7850)
    deck = pf.Section(steel, area=0.6, inertia=0.9, shear_area=0.12)
    tower = pf.Section(steel, area=0.8, inertia=1.6, shear_area=0.3)
    stay = pf.Section(pf.Material(E=195e9, nu=0.3, density=7850), area=0.02)
    panels = 4 * stays + 1

    model = pf.Model("Cable-stayed bridge", force_unit="N")
    for point in range(panels + 1):
        model.node(f"deck {point}", point * panel, 0)
        if point > 0:
            model.beam(f"deck {point}", f"deck {point - 1}", f"deck {point}", deck, divisions=3, mass_per_length=7000)
    model.fix("deck 0", "y")
    model.fix(f"deck {panels}", "y")
    for side, middle in [("west", stays), ("east", panels - stays)]:
        model.node(f"{side} base", middle * panel, -pier_height)
        model.node(f"{side} top", middle * panel, tower_height)
        model.fix(f"{side} base")
        model.beam(f"{side} tower", f"{side} base", f"{side} top", tower, divisions=8)
        model.truss(f"{side} link", f"{side} base", f"deck {middle}", pf.Section(steel, area=0.05))
        for point in range(middle - stays, middle + stays + 1):
            if point != middle:
                model.truss(f"stay {point}", f"{side} top", f"deck {point}", stay)
    model.damping = pf.MassProportional(0.05)
    return model
