"""A uniform gas relaxes and reacts, compared with an ODE solver."""

import numpy as np

from tests.harness import cases
from tests.harness.hot_gas import AIR, Gas, heat_bath
from tests.harness.program import run
from tests.verification.table import Check, bound, compare

TEMPERATURES = ("temperature", "rotational_temperature", "vibrational_temperature")
DENSITY = 1e22  # molecules in a cubic metre

# The gas, its mole fractions and its three temperatures at the start.
BATHS = {
    "rotation": ({"species": ["N2"]}, {"N2": 1}, (600, 200, 200)),
    "vibration": ({"species": ["N2"]}, {"N2": 1}, (16000, 16000, 1000)),
    "air": ({"preset": "air5"}, {"N2": 0.79, "O2": 0.21}, (12000, 12000, 3000)),
}
CARRIERS = {
    "wave": {"kn_ref": 1e9, "c": 1e12},
    "particles": {"criterion": "ugkwp", "particles_per_cell": 10000},
}


def bath_case(name, carrier, size, steps, every):
    section, moles, temperatures = BATHS[name]
    start = dict(zip(TEMPERATURES, temperatures), number_density=DENSITY, composition=moles)
    return {
        "mesh": cases.box(nx=2, ny=2, lx=size, ly=size),
        "gas": section,
        "initial": start,
        "boundaries": cases.periodic(("left", "right"), ("bottom", "top")),
        "method": CARRIERS[carrier],
        "time": {"steps": steps},
        "output": {"every": every, "max_particles": 0, "history_every": 1},
    }


def means(state, gas):
    """The temperatures and mole fractions of the whole box."""
    number = state["pressure"] / state["temperature"]
    names = [*TEMPERATURES, *(f"mole_fraction_{name}" for name in gas.names)]
    return [np.average(state.fields.get(name, 1 + 0 * number), weights=number) for name in names]


def bath(folder, name, carrier, step):
    """`step` is dt over the first time of rotation's relaxation, or else of vibration's."""
    _, moles, temperatures = BATHS[name]
    gas = Gas(AIR if name == "air" else ("N2",))
    amounts = DENSITY * np.array([moles.get(species, 0) for species in gas.names])
    relaxation = 1 / gas.relaxation_rates(amounts, temperatures[0])[name != "rotation"]
    trial = run(folder / "trial", bath_case(name, "wave", 1.0, 1, 1)).series()[-1][0]
    steps = max(round(3 / step), 20)
    size = float(step * relaxation / trial)
    results = run(folder, bath_case(name, carrier, size, steps, max(steps // 20, 1)))
    times = np.array([time for time, _ in results.series()])
    ours = np.array([means(results.snapshot(k), gas) for k in range(len(times))])
    theirs = heat_bath(gas, amounts, temperatures, times)
    judged = slice(None) if step <= 0.1 else slice(-1, None)
    when = "worst step" if step <= 0.1 else "last step"
    for what, columns in (("temperatures", slice(3)), ("mole fractions", slice(3, None))):
        if what == "temperatures" or name == "air":
            sizes = theirs[judged, columns] if what == "temperatures" else 1
            errors = (ours - theirs)[judged, columns] / sizes
            yield compare(f"{what}, {when}", np.abs(errors).max(), 0, 0.01, size=1)
    energy = results.history()["energy"]
    yield bound("change of energy", np.ptp(energy) / energy[0], most=1e-11)
    if name == "air":
        oxygen = ours[:, 3:] @ [0, 2, 1, 0, 1] / (ours[:, 3:] @ [2, 2, 2, 1, 1])
        yield bound("change of oxygen's share of the atoms", np.ptp(oxygen), most=1e-11)
    last = results.snapshot()
    ratio, flying = last["particle_ratio"].mean(), np.exp(-last["dt_over_tau"]).mean()
    if carrier == "wave":
        yield bound("particle ratio", ratio, most=0)
    else:  # few outlive a step of many collisions
        yield compare("particle ratio", ratio, flying, 0.03, size=1)


CHECKS = [
    Check(
        f"bath-{name}-{carrier}-dt{step}",
        bath,
        {"name": name, "carrier": carrier, "step": step},
        quick=step in ((0.1, 100) if carrier == "wave" else (0.01,)),
    )
    for name in BATHS
    for carrier in CARRIERS
    for step in (0.01, 0.1, 1, 100)
]
