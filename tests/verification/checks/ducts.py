"""Channels and pipes between two vessels. A rarefaction, delta, is p H/(mu sqrt(2 R T))."""

import math

import numpy as np
from scipy.integrate import quad
from scipy.interpolate import CubicSpline

from tests.harness import cases
from tests.harness.program import CASES, run
from tests.verification.published import POISEUILLE_FLOW, THERMAL_CREEP, VISCOUS_SLIP
from tests.verification.table import Check, bound, compare

FLOW_RATE = CubicSpline(np.log(list(POISEUILLE_FLOW)), list(POISEUILLE_FLOW.values()))


def mass_flow(results, name):
    """Its size, and the standard error."""
    flows = results.summary["boundaries"][name]
    return abs(flows["mass_flow"]), flows["stderr"]["mass_flow"]


def pressure_along(results):
    """The mean pressure of each column of cells."""
    mean = results.mean()
    places, columns = np.unique(
        np.round(mean.centers[:, 0] / mean.centers[:, 0].max(), 7), return_inverse=True
    )
    volumes = np.bincount(columns, mean["volume"])
    pressures = np.bincount(columns, mean["volume"] * mean["pressure"]) / volumes
    return places * mean.centers[:, 0].max(), pressures


def steady(tolerance):
    return {"stepping": "local", "tolerance": tolerance, "steps": 2000000}


def slip_flow(viscosity, high, low, length, pipe):
    """First-order slip, through the meshed half of a channel or a whole pipe."""
    mean = (high + low) / 2 / (viscosity * math.sqrt(2))
    rate = math.pi / 8 * (mean / 8 + VISCOUS_SLIP) if pipe else (mean / 6 + VISCOUS_SLIP) / 2
    return rate * (high - low) / (length * math.sqrt(2))


def slip_duct(folder, pipe, feed, low, knudsen, tolerance):
    """`knudsen` is that at the mean pressure. The flow is too slow for its inertia to count."""
    length = 40 if low > 0.9 else 60 if pipe else 120
    viscosity = (1 + low) / 2 * cases.viscosity_for(knudsen, 0.5)
    exact = slip_flow(viscosity, 1, low, length, pipe)
    left = cases.reservoir() if feed == "reservoir" else cases.inlet(exact)
    time = steady(tolerance)
    results = run(
        folder, cases.duct(viscosity, left, cases.outlet(low), length, (30, 8), time, pipe)
    )
    places, pressures = pressure_along(results)
    ends = np.sqrt(np.polynomial.Polynomial.fit(places, pressures**2, 2)(np.array([0, length])))
    yield compare("inlet pressure", ends[0], 1, 0.01)
    yield compare("outlet pressure", ends[1], low, 0.01)
    yield compare("drop in pressure", ends[0] - ends[1], 1 - low, 0.02)
    flow, noise = mass_flow(results, "right")
    yield compare("mass flow", flow, exact, 0.02, noise)


def table_flow(high, low, per_pressure):
    """The integral of G over the pressure, in a long channel."""
    return quad(lambda p: FLOW_RATE(math.log(p * per_pressure)), low, high)[0]


def poiseuille(folder, delta, length, cells, steps):
    """G at `delta`, from the fall of pressure along the middle half of a long channel.

    The pressure falls to a third, so the table's own variation of G over that half is divided out.
    """
    time = {"stepping": "local", "steps": steps, "average_from": steps // 10}
    case = cases.duct(
        1 / (delta * math.sqrt(2)), cases.reservoir(1.5), cases.outlet(0.5), length, cells, time
    )
    case["initial"] = {"pressure": f"1.5 - x / {length}", "temperature": 1}
    results = run(folder, {**case, "output": {"history_every": 100}})
    places, pressures = pressure_along(results)
    middle = np.abs(places - length / 2) < length / 4
    potential = [table_flow(p, 1, delta) for p in pressures[middle]]
    (slope, _), spread = np.polyfit(places[middle], potential, 1, cov=True)
    # The mean of the two ends leaves out the noise of what the channel holds.
    history = results.history()
    flows = ((history["right.mass_flow"] - history["left.mass_flow"]) / 2)[
        history["step"] > steps // 10
    ]
    noise = np.std([part.mean() for part in np.array_split(flows, 16)], ddof=1) / 4
    rate = 2 * flows.mean() * math.sqrt(2) / -slope * POISEUILLE_FLOW[delta]
    noise = rate * math.hypot(noise / flows.mean(), math.sqrt(spread[0, 0]) / slope)
    yield compare("reduced flow rate", rate, POISEUILLE_FLOW[delta], 0.03, noise)


def microchannel(folder, high=110000, low=55000, height=1e-6, length=30e-6, temperature=300):
    """The shipped case, compared with the table's flow at each pressure along it."""
    results = run(folder, CASES / "microchannel" / "case.yaml")
    speed = math.sqrt(2 * cases.ARGON_R * temperature)
    viscosity = 2.1154e-5 * (temperature / 273) ** 0.81
    exact = table_flow(high, low, height / (viscosity * speed)) * height**2 / (2 * speed * length)
    yield bound("runs that converge", results.summary["status"] == "converged", least=1)
    flow, noise = mass_flow(results, "outlet")
    yield compare("mass flow, kg/(m s)", flow, exact, 0.03, noise)
    places, pressures = pressure_along(results)
    ends = np.polynomial.Polynomial.fit(places, pressures, 4)(np.array([0, length]))
    yield compare("inlet pressure, Pa", ends[0], high, 0.01)
    yield compare("outlet pressure, Pa", ends[1], low, 0.02)


def creep(folder, cells, knudsen=0.002, length=4, rise=0.04):
    """Between equal pressures, gas creeps toward the warm end as a plug."""
    viscosity = cases.viscosity_for(knudsen, 0.5)
    ends = cases.reservoir(1, 1 - rise / 2), cases.reservoir(1, 1 + rise / 2)
    side = cases.wall(f"1 + {rise} * (x / {length} - 0.5)")
    case = cases.duct(viscosity, *ends, length, cells, steady(0.003), side=side)
    flows = run(folder, case).summary["boundaries"]["right"]
    exact = THERMAL_CREEP * viscosity * rise / length / 2
    yield compare("mass flow", flows["mass_flow"], exact, 0.03, flows["stderr"]["mass_flow"])


# The noise of the flow grows with the length, and the ends must be several free paths apart.
LONG_CHANNELS = {
    0.1: {"length": 160, "cells": (32, 2), "steps": 3200000},
    1: {"length": 24, "cells": (24, 4), "steps": 160000},
    4: {"length": 24, "cells": (24, 6), "steps": 120000},
    10: {"length": 30, "cells": (30, 8), "steps": 100000},
}

# In the pipe at Kn 0.01, the thinner half holds particles.
SLIP_FLOWS = {
    "slow": {"low": 0.95, "knudsen": 0.009, "tolerance": 0.002},
    "kn0.01": {"low": 0.5, "knudsen": 0.01, "tolerance": 0.01},
}

CHECKS = [
    *(
        Check(
            f"slip-{name}-{feed}-{flow}",
            slip_duct,
            {"pipe": name == "pipe", "feed": feed, **arguments},
            quick=(name, feed, flow) == ("channel", "reservoir", "slow"),
        )
        for name in ("channel", "pipe")
        for feed in ("reservoir", "inlet")
        for flow, arguments in SLIP_FLOWS.items()
    ),
    *(
        Check(f"poiseuille-delta{delta}", poiseuille, {"delta": delta, **sizes})
        for delta, sizes in LONG_CHANNELS.items()
    ),
    Check("microchannel", microchannel),
    *(Check(f"creep-{n}cells", creep, {"cells": (2 * n, n)}) for n in (6, 12)),
]
