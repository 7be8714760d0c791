"""Units for output. A model names its length unit; its force unit may be left unnamed."""

from planeframe._model.model import Model


def unit_of(model: Model, quantity: str, direction: str = "x") -> str:
    force = model.force_unit or "force"
    moment = f"{force}·{model.units}"
    length = "rad" if direction == "rz" else model.units
    return {
        "displacement": length,
        "velocity": f"{length}/s",
        "acceleration": f"{length}/s²",
        "force": moment if direction in ("rz", "M") else force,
        "energy": moment,
        "stress": f"{force}/{model.units}²",
    }[quantity]
