"""Make the pictures of the README and the manual, in docs/images."""

from pathlib import Path

import matplotlib

import planeframe as pf

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"

if __name__ == "__main__":
    matplotlib.use("agg")
    record = pf.read_record("elcentro")
    arch = pf.run(pf.load_model("circular_arch"), record)
    arch.export(IMAGES / "arch.gif", start=1, end=7, stride=3)
    frame = pf.run(pf.load_model("two_storey_frame"), record)
    frame.plot_diagram("M").figure.savefig(IMAGES / "frame-moment.png", dpi=80)
