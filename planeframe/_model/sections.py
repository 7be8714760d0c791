"""Materials and cross-sections."""

import math
from dataclasses import KW_ONLY, dataclass, field

from planeframe._base.checks import between, instance, non_negative, positive
from planeframe._base.errors import ModelError


@dataclass(frozen=True, kw_only=True)
class Material:
    """A linear elastic material: Young's modulus, Poisson's ratio, and mass per volume."""

    E: float
    nu: float = 0.3
    density: float = 0

    def __post_init__(self) -> None:
        vars(self).update(
            E=positive(self.E, "A material's E"),
            nu=between(self.nu, -0.999, 0.5, "A material's nu"),
            density=non_negative(self.density, "A material's density"),
        )


@dataclass(frozen=True, eq=False)
class Section:
    """A cross-section. With no ``shear_area`` it does not deform in shear.

    ``depth`` is needed only for stresses, whose faces lie half of it from the axis.

    >>> Section.rectangle(Material(E=1), width=2, depth=3).inertia
    4.5
    """

    material: Material
    _: KW_ONLY
    area: float
    inertia: float = 0
    shear_area: float | None = None
    depth: float | None = None
    _shape: tuple[str, tuple[float, ...]] | None = field(default=None, init=False, repr=False)
    """For a hollow or flanged section, the method and sizes that made it, so that a taper can vary them."""

    def __post_init__(self) -> None:
        instance(self.material, Material, "A section's material")
        vars(self).update(
            depth=None if self.depth is None else positive(self.depth, "A section's depth"),
            area=positive(self.area, "A section's area"),
            inertia=non_negative(self.inertia, "A section's inertia"),
            shear_area=None if self.shear_area is None else positive(self.shear_area, "A section's shear_area"),
        )

    @classmethod
    def rectangle(cls, material: Material, width: float, depth: float) -> "Section":
        """A solid rectangle; ``depth`` lies in the plane of the frame. Shear area 5/6 A."""
        _check_sizes("rectangle", width=width, depth=depth)
        area = width * depth
        return cls(material, area=area, inertia=area * depth**2 / 12, shear_area=5 / 6 * area, depth=depth)

    @classmethod
    def circle(cls, material: Material, diameter: float) -> "Section":
        """A solid circle. Shear area 0.9 A."""
        _check_sizes("circle", diameter=diameter)
        area = math.pi * diameter**2 / 4
        return cls(material, area=area, inertia=area * diameter**2 / 16, shear_area=0.9 * area, depth=diameter)

    @classmethod
    def tube(cls, material: Material, diameter: float, thickness: float) -> "Section":
        """A circular tube of outer ``diameter``. Shear area A/2, that of a thin wall."""
        _check_sizes("tube", diameter=diameter, thickness=thickness)
        bore = _hollow(diameter, 2 * thickness, "A tube's thickness", "half its diameter")
        area = math.pi * (diameter**2 - bore**2) / 4
        return cls(
            material, area=area, inertia=area * (diameter**2 + bore**2) / 16, shear_area=area / 2, depth=diameter
        )._made_by("tube", diameter, thickness)

    @classmethod
    def box(cls, material: Material, width: float, depth: float, thickness: float) -> "Section":
        """A rectangular tube. The two webs, over the whole depth, carry the shear."""
        _check_sizes("box", width=width, depth=depth, thickness=thickness)
        _hollow(min(width, depth), 2 * thickness, "A box's thickness", "half its width or depth")
        return cls.i_shape(material, width, depth, thickness, 2 * thickness)

    @classmethod
    def i_shape(cls, material: Material, width: float, depth: float, flange: float, web: float) -> "Section":
        """An I bent about its strong axis, with two thicknesses. The web, over the whole depth, carries the shear."""
        _check_sizes("I shape", width=width, depth=depth, flange=flange, web=web)
        clear_depth = _hollow(depth, 2 * flange, "An I shape's flange", "half its depth")
        clear_width = _hollow(width, web, "An I shape's web", "its width")
        return cls(
            material,
            area=width * depth - clear_width * clear_depth,
            inertia=(width * depth**3 - clear_width * clear_depth**3) / 12,
            shear_area=web * depth,
            depth=depth,
        )._made_by("i_shape", width, depth, flange, web)

    def _made_by(self, method: str, *sizes: float) -> "Section":
        vars(self).update(_shape=(method, tuple(map(float, sizes))))
        return self

    def _has_shape_of(self, other: "Section") -> bool:
        return bool(self._shape and other._shape and self._shape[0] == other._shape[0])

    def _towards(self, other: "Section", fraction: float) -> "Section":
        """The section whose sizes are that fraction of the way to those of another of its shape."""
        assert self._shape and other._shape
        sizes = ((1 - fraction) * here + fraction * there for here, there in zip(self._shape[1], other._shape[1]))
        return getattr(Section, self._shape[0])(self.material, *sizes)


def _check_sizes(shape: str, **sizes: float) -> None:
    for name, size in sizes.items():
        positive(size, f"The {shape}'s {name}")


def _hollow(outer: float, walls: float, what: str, most: str) -> float:
    if walls > outer * (1 + 1e-12):
        raise ModelError(f"{what} cannot be more than {most}. Check the order and units of the sizes.")
    return outer - walls
