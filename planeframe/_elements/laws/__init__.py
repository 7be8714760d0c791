"""Force laws of bars and springs, one to a file.

A law's kernel takes its stiffness, strength, two parameters, the deformation, and the committed plastic
deformation. It returns a *trial* state: force, tangent, plastic deformation, and the force less its
hardening, which is ± the strength while it yields. It changes nothing; the caller commits a step once it has converged.
"""

from planeframe._base.jit import inlined
from planeframe._elements.laws import bilinear, cable, cubic, specimen


@inlined
def respond(
    code: int, k: float, strength: float, p: float, q: float, d: float, plastic: float
) -> tuple[float, float, float, float]:
    if code == bilinear.CODE:
        return bilinear.respond(k, strength, p, q, d, plastic)
    if code == cubic.CODE:
        return cubic.respond(k, strength, p, q, d, plastic)
    if code == cable.CODE:
        return cable.respond(k, strength, p, q, d, plastic)
    return specimen.respond(k, strength, p, q, d, plastic)
