"""A fixed circular concrete arch of 100 m span, in N, m, kg and s."""

import math

import planeframe as pf


def build(span: float = 100.0, rise: float = 25.0, segments: int = 20) -> pf.Model:
    rib = pf.Section.rectangle(pf.Material(E=25e9, nu=0.2, density=2400), width=1.0, depth=2.0)
    radius = span**2 / (8 * rise) + rise / 2
    half_angle = math.atan2(span / 2, radius - rise)

    model = pf.Model("Circular arch", force_unit="N")
    for point in range(segments + 1):
        angle = half_angle * (2 * point / segments - 1)
        model.node(str(point), span / 2 + radius * math.sin(angle), rise - radius * (1 - math.cos(angle)))
        if point > 0:
            model.beam(f"rib {point}", str(point - 1), str(point), rib)
    model.fix("0")
    model.fix(str(segments))
    model.damping = pf.MassProportional(0.05)
    return model
