"""A steel cable-stayed bridge with two towers and fans of stays, in N, m, kg and s."""

import planeframe as pf


def build(stays: int = 4, panel: float = 23.4, tower_height: float = 46.8, pier_height: float = 15.6) -> pf.Model:
    steel, strand = pf.Material(E=210e9, nu=0.3, density=7850), pf.Material(E=195e9, nu=0.3, density=7850)
    model = pf.cable_stayed_bridge(
        stays=stays,
        panel=panel,
        tower_height=tower_height,
        pier_height=pier_height,
        deck=pf.Section(steel, area=0.6, inertia=0.9, shear_area=0.12),
        tower=pf.Section(steel, area=0.8, inertia=1.6, shear_area=0.3),
        stay=pf.Section(strand, area=0.02),
        link=pf.Section(steel, area=0.05),
        deck_mass=7000,
        name="Cable-stayed bridge",
        force_unit="N",
    )
    model.damping = pf.MassProportional(0.05)
    return model
