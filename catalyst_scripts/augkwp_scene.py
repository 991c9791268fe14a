"""What the solver tells its pipelines about the case, and the framing that follows from it."""

from __future__ import annotations

import json
import math
import os
import sys
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Iterator

from paraview import catalyst, servermanager, simple

Bounds = list[float]  # x min, x max, y min, y max, z min, z max

# For each normal of a slice, the axes that run across the picture, up it, and out of it.
PLANES = {"x": (2, 1, 0), "y": (0, 2, 1), "z": (0, 1, 2)}


def channel(name: str) -> Any:
    """The solver's channel, or the reader that stands in for it after the run."""
    return simple.FindSource(name) or simple.TrivialProducer(registrationName=name)


def is_first_rank() -> bool:
    return bool(servermanager.vtkProcessModule.GetProcessModule().GetPartitionId() == 0)


@dataclass
class Scene:
    name: str  # of the pipeline
    options: dict[str, Any]  # its own, over those for all
    output: str
    dimension: int
    axisymmetric: bool
    local_stepping: bool
    live: str | None
    freestream: dict[str, Any] | None
    domain: Bounds
    body: Bounds | None
    mirrors: list[tuple[int, float]]  # symmetry planes: the normal's axis, and the position
    temperature: tuple[float, float]  # the coldest given, and the hottest stagnation temperature
    pressure: float  # the greatest p + rho U^2 that is given
    gas_constant: float
    gamma: float
    kn_ref: float
    cells: int
    particles_per_cell: int
    up: str = "y"
    up_is_given: bool = True
    timed: bool = False  # the run ends at a time, so the flow is meant to change
    n_ema: float = 100
    probes: dict[str, list[float]] = field(default_factory=dict)
    species: list[str] = field(default_factory=list)  # of a real gas

    @staticmethod
    def load(name: str) -> Scene:
        given = json.loads((catalyst.get_args() or sys.argv)[-1])
        options = given["options"]
        given.update(name=name, options={**options.get("all", {}), **options.get(name, {})})
        return Scene(**{key: given[key] for key in Scene.__annotations__ if key in given})

    @property
    def size(self) -> tuple[int, int]:
        width, height = self.options.get("size", (1280, 720))
        return int(width), int(height)

    @property
    def axes(self) -> tuple[int, int, int]:
        across = "y" if self.up == "z" else "z"
        return PLANES[
            self.options.get("slice", {}).get("normal", across) if self.dimension == 3 else "z"
        ]

    @property
    def has_body_in_stream(self) -> bool:
        return self.body is not None and self.freestream is not None

    def caption(self, step: int, time: float) -> str:
        return f"step {step}    time {time:.4g} s" + (
            " in the slowest cell" if self.local_stepping else ""
        )

    @contextmanager
    def frame(self, step: int) -> Iterator[str]:
        """A path to draw to. The frame takes its name only when it is whole."""
        folder, name = os.path.join(self.output, "frames"), f"{self.name}_{step:08d}.png"
        os.makedirs(folder, exist_ok=True)
        yield os.path.join(folder, f".{name}")
        if is_first_rank():
            os.replace(os.path.join(folder, f".{name}"), os.path.join(folder, name))

    def mirror(self, axis: int) -> float | None:
        """Where the axis ends the mesh; or a symmetry plane does, and cuts any body in a stream."""
        low, high = self.domain[2 * axis : 2 * axis + 2]
        places = [position for normal, position in self.mirrors if normal == axis]
        if self.axisymmetric and axis == 1:
            return 0.0
        body = self.body if self.body and self.freestream else self.domain
        for end in (2 * axis, 2 * axis + 1):
            ends = (body[end], self.domain[end])
            if len(places) == 1 and all(abs(places[0] - at) <= 1e-6 * (high - low) for at in ends):
                return places[0]
        return None

    def mirrored(self, bounds: Bounds, axis: int) -> tuple[float, float]:
        low, high = bounds[2 * axis : 2 * axis + 2]
        plane = self.mirror(axis)
        if plane is None:
            return low, high
        reach = max(plane - low, high - plane)
        return plane - reach, plane + reach

    def middle(self, axis: int, given: float | None = None) -> float:
        """A place along an axis that is through the body, and just off any symmetry plane."""
        low, high = self.domain[2 * axis : 2 * axis + 2]
        place = sum(self.mirrored(self.body or self.domain, axis)) / 2 if given is None else given
        # A cut exactly along faces would show both cells, or neither.
        margin = 1e-5 * (high - low)
        return min(max(place + margin / 2, low + margin), high - margin)

    def window(self) -> list[float]:
        """Left, right, bottom and top of what to show: a body with its shock and near wake."""
        if "view" in self.options:
            return list(self.options["view"])
        domain = [self.mirrored(self.domain, axis) for axis in self.axes[:2]]
        if self.body is None or self.freestream is None:
            return [*domain[0], *domain[1]]
        body = [self.mirrored(self.body, axis) for axis in self.axes[:2]]
        size = max(high - low for low, high in body)
        window = []
        for axis, (low, high), (least, most) in zip(self.axes, body, domain):
            window += [
                max(least, low - (0.7 if axis == 0 else 1.5) * size),
                min(most, high + 1.5 * size),
            ]
        return window

    def speed(self) -> float:
        """Of the stream; without one, what the span of temperatures could drive."""
        stream = math.hypot(*self.freestream["velocity"]) if self.freestream else 0
        heat = self.gas_constant * max(self.temperature[1] - self.temperature[0], 1e-6)
        return stream or math.sqrt(2 * self.gamma / (self.gamma - 1) * heat)

    def mach(self) -> float:
        """Of the free stream; 0 if there is none, or it is at rest."""
        speed = math.hypot(*self.freestream["velocity"]) if self.freestream else 0
        return speed / self.sound_speed()

    def sound_speed(self) -> float:
        temperature = self.freestream["temperature"] if self.freestream else self.temperature[0]
        return math.sqrt(self.gamma * self.gas_constant * temperature)
