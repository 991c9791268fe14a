"""A case of the hunt, and its case file."""

from dataclasses import dataclass

import numpy as np

from tests.hunt.mesh import Mesh

GASES = {"argon": (208.24, 0), "nitrogen": (296.91, 2), "air": (287.04, 2)}  # R, internal dof
SNAPSHOTS = 8
HISTORY_ROWS = 32


@dataclass(frozen=True)
class Wall:
    temperature: float
    velocity: tuple = (0, 0, 0)
    accommodation: float = 1


@dataclass(frozen=True)
class Case:
    description: str
    twin: str
    mesh: Mesh
    axisymmetric: bool
    length: float
    gas: str
    knudsen: float
    temperature: float
    walls: dict  # a Wall for each name
    others: dict  # a type for each other boundary's name
    stepping: str
    steps: int
    steady: bool = False  # whether it is made to settle in the first half of its steps
    stream: tuple = None  # the free stream's velocity; None in a closed domain
    spin: float = 0  # rad/s of the gas about the axis at the start
    burst: tuple = None  # at the start, where vector . x < 1: (vector, ratio of densities)
    particles: int = 100
    seed: int = 1
    accelerated: bool = True

    @property
    def closed(self):
        return self.stream is None

    @property
    def swirls(self):
        spinning = any(wall.velocity[2] for wall in self.walls.values())
        return self.axisymmetric and (spinning or self.spin != 0)

    @property
    def gas_constant(self):
        return GASES[self.gas][0]

    @property
    def cv(self):
        return self.gas_constant * (3 + GASES[self.gas][1]) / 2

    @property
    def gamma(self):
        return 1 + self.gas_constant / self.cv

    def sound_speed(self, temperature):
        return np.sqrt(self.gamma * self.gas_constant * temperature)

    def initial(self):
        state = {"temperature": self.temperature, "knudsen": self.knudsen}
        if self.spin:
            state["velocity"] = [0, 0, f"{self.spin!r} * y"]
        if self.burst:
            (a, b, c), ratio = self.burst
            behind = f"({a!r}) * x + ({b!r}) * y + ({c!r}) * z < 1"
            state["knudsen"] = f"{behind} ? {self.knudsen!r} : {self.knudsen * ratio!r}"
        return state

    def document(self, mesh_file):
        boundaries = {name: {"type": kind} for name, kind in self.others.items()}
        for name, wall in self.walls.items():
            boundaries[name] = {"type": "wall", **vars(wall), "velocity": list(wall.velocity)}
        if self.closed:
            start = {"initial": self.initial()}
        else:
            start = {"freestream": {**self.initial(), "velocity": list(self.stream)}}
        return {
            "mesh": {"file": mesh_file, "axisymmetric": self.axisymmetric},
            "gas": {"preset": self.gas},
            **start,
            "reference": {"length": self.length},
            "boundaries": boundaries,
            "method": {
                "particles_per_cell": self.particles,
                "seed": self.seed,
                "accelerator": self.accelerated,
            },
            "time": {
                "stepping": self.stepping,
                "steps": self.steps,
                "average_from": self.steps // 2,
            },
            "output": {
                "every": self.steps // SNAPSHOTS,
                "history_every": self.steps // HISTORY_ROWS,
                "max_particles": 100,
            },
        }
