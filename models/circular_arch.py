"""A fixed circular concrete arch of 100 m span, in N, m, kg and s."""

import planeframe as pf


def build(span: float = 100.0, rise: float = 25.0, segments: int = 20) -> pf.Model:
    rib = pf.Section.rectangle(pf.Material(E=25e9, nu=0.2, density=2400), width=1.0, depth=2.0)
    model = pf.arch(span, rise, rib, segments=segments, name="Circular arch", force_unit="N")
    model.damping = pf.MassProportional(0.05)
    return model
