"""Time a step beside OpenSeesPy, in one run. Needs the `benchmark` extra."""

import time

import openseespy.opensees as ops

import planeframe as pf

DT = 0.0005


def opensees(storeys: int, bays: int, steps: int, implicit: bool) -> float:
    record = pf.read_record("elcentro")
    model = pf.load_model("two_storey_frame", storeys=storeys, bays=bays)
    tags = {name: tag for tag, name in enumerate(model.nodes, 1)}
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for name, (x, y) in model.nodes.items():
        ops.node(tags[name], x, y)
        ops.mass(tags[name], 2e4, 2e4, 100.0) if y else ops.fix(tags[name], 1, 1, 1)
    ops.geomTransf("Linear", 1)
    for tag, (start, end) in enumerate(model.members.values(), 1):
        ops.element("elasticBeamColumn", tag, tags[start], tags[end], 0.2, 25e9, 0.004, 1)
    ops.timeSeries("Path", 1, "-dt", record.dt, "-values", *record.acceleration)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.rayleigh(0.1, 0.0, 0.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandSPD" if implicit else "Diagonal")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator(*(("Newmark", 0.5, 0.25) if implicit else ("CentralDifference",)))
    ops.analysis("Transient")
    ops.analyze(1, DT)  # Setting up and factoring are not steps.
    started = time.perf_counter()
    ops.analyze(steps, DT)
    return (time.perf_counter() - started) / steps


def ours(storeys: int, bays: int, implicit: bool) -> float:
    model = pf.load_model("two_storey_frame", storeys=storeys, bays=bays)
    result = pf.run(
        model, pf.read_record("elcentro"), (pf.Newmark if implicit else pf.CentralDifference)(dt=DT), duration=4
    )
    return result.seconds / result.steps


if __name__ == "__main__":
    for storeys, bays, steps, implicit in [
        (*size, kind) for kind in (False, True) for size in [(20, 10, 2000), (100, 50, 50)]
    ]:
        elements = storeys * (2 * bays + 1)
        pairs = [(opensees(storeys, bays, steps, implicit), ours(storeys, bays, implicit)) for _ in range(3)]
        peer, own = (1e9 * min(times) / elements for times in zip(*pairs))
        print(f"{elements} elements: OpenSees {peer:.0f} ns, planeframe {own:.1f} ns, {peer / own:.0f} times")
