"""Units and directions."""

g = 9.80665

DIRECTIONS = ("x", "y", "rz")
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
ACCELERATIONS = {"g": g, "gal": 0.01} | {f"{name}/s2": size for name, size in METRES.items()}
