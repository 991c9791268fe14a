"""Small cases in units where R = 1."""

import math

from tests.harness.program import GEOMETRY

SIDES = ("left", "right", "bottom", "top", "back", "front")

# The gas constants of two presets, for the cases in SI units.
ARGON_R, NITROGEN_R = 208.24, 296.91


def viscosity_for(knudsen, omega):
    """The viscosity that gives this mean free path at density 1 and temperature 1."""
    return knudsen * math.sqrt(2 * math.pi) * 15 / (2 * (5 - 2 * omega) * (7 - 2 * omega))


def model_gas(viscosity, prandtl=1.0, omega=0.5, internal_dof=0):
    return {
        "gas_constant": 1,
        "internal_dof": internal_dof,
        "viscosity": float(viscosity),
        "viscosity_temperature": 1,
        "omega": omega,
        "prandtl": prandtl,
    }


def box(**parameters):
    return {"file": str(GEOMETRY / "box.geo"), "parameters": parameters}


def wall(temperature=1, speed=0, **more):
    return {"type": "wall", "temperature": temperature, "velocity": [speed, 0, 0], **more}


def reservoir(pressure=1, temperature=1):
    return {"type": "reservoir", "pressure": pressure, "temperature": temperature}


def outlet(pressure, **more):
    return {"type": "pressure_outlet", "pressure": pressure, **more}


def inlet(mass_flow, temperature=1):
    return {"type": "mass_flow_inlet", "mass_flow": mass_flow, "temperature": temperature}


def duct(viscosity, left, right, length, cells, time, pipe=False, side=None):
    """The upper half of a channel of height 1, or a pipe of diameter 1, with a Shakhov gas."""
    return {
        "mesh": {**box(lx=length, ly=0.5, nx=cells[0], ny=cells[1]), "axisymmetric": pipe},
        "gas": model_gas(viscosity, prandtl=2 / 3),
        "boundaries": {
            "left": left,
            "right": right,
            "top": side or wall(),
            "bottom": {"type": "axis" if pipe else "symmetry"},
        },
        "time": time,
    }


def periodic(*pairs):
    return {side: {"type": "periodic", "partner": partner} for side, partner in pairs}


def at_rest(density=1, temperature=1):
    return {"density": density, "temperature": temperature, "speed": 0}


def vessel(path, names, **mesh):
    """One step of a continuum at rest, within walls of these names."""
    return {
        "mesh": {"file": str(path), **mesh},
        "gas": model_gas(1e-9),
        "initial": at_rest(),
        "boundaries": {name: wall() for name in names},
        "method": {"particles_per_cell": 10},
        "time": {"steps": 1},
    }


def cavity(cells, lid, reynolds, **mesh):
    """A unit square of diatomic gas under a lid of that speed. It has no `time`."""
    still = {side: wall() for side in SIDES[:3]}
    return {
        "mesh": box(nx=cells, ny=cells, **mesh),
        "gas": model_gas(lid / reynolds, prandtl=0.72, omega=0, internal_dof=2),
        "initial": at_rest(),
        "boundaries": {"top": wall(speed=lid), **still},
    }


def channel(gas, cells, bottom, top, time, initial=None, **method):
    """The gap from y = 0 to 1 between two plates, one square cell wide."""
    return {
        "mesh": box(nx=1, ny=cells, lx=1 / cells),
        "gas": gas,
        "initial": initial or at_rest(),
        "boundaries": {"bottom": bottom, "top": top, **periodic(("left", "right"))},
        "method": method,
        "time": time,
        "output": {"history_every": 1000},
    }


def tube(gas, cells, initial, time, length=1, ends=None, **method):
    """A tube from x = 0 to `length`, one square cell high."""
    return {
        "mesh": box(nx=cells, ny=1, lx=length, ly=length / cells),
        "gas": gas,
        "initial": initial,
        "boundaries": {
            **(ends or {"left": {"type": "symmetry"}, "right": {"type": "symmetry"}}),
            **periodic(("bottom", "top")),
        },
        "method": method,
        "time": time,
    }
