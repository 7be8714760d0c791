"""Orders of convergence, against the exact free and forced motion of one mass."""

import cases
import numpy as np
import pytest
from support import gap

import planeframe as pf

ORDERS = [(pf.CentralDifference, {}, 2)]


def exact(time, damping):
    """Released from u = 0.01 with v = 0.2, with the ground at 1 + t."""
    omega = 2 * np.pi
    damped = omega * np.sqrt(1 - damping**2)
    steady = -(1 + time - 2 * damping / omega) / omega**2
    cosine = 0.01 - steady[0]
    sine = (0.2 + 1 / omega**2 + damping * omega * cosine) / damped
    return steady + np.exp(-damping * omega * time) * (cosine * np.cos(damped * time) + sine * np.sin(damped * time))


def observed_order(model, damping, make):
    ramp = pf.Record([1, 4], dt=3, units="m/s2")
    initial = pf.Initial(displacement={("mass", "x"): 0.01}, velocity={("mass", "x"): 0.2})
    results = [pf.run(model, ramp, make(dt), initial=initial, duration=2, output_dt=0.1) for dt in (0.005, 0.0025)]
    coarse, fine = (gap(result.displacement("mass", "x"), exact(result.time, damping)) for result in results)
    return np.log2(coarse / fine)


@pytest.mark.parametrize("damping", [0, 0.1])
@pytest.mark.parametrize(("kind", "options", "order"), ORDERS)
def test_order(kind, options, order, damping):
    model = cases.oscillator(1, damping)
    assert observed_order(model, damping, lambda dt: kind(dt=dt, **options)) == pytest.approx(order, abs=0.15)
