"""What the solver tells its pipelines about the case, and the framing that follows from it."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass

Bounds = list[float]  # x min, x max, y min, y max, z min, z max


@dataclass
class Scene:
    output: str
    dimension: int
    local_stepping: bool
    external: bool  # there is a free stream
    domain: Bounds
    body: Bounds | None
    mirrors: list[tuple[int, float]]  # symmetry planes: the normal's axis, and the position
    temperature: tuple[float, float]  # the coldest given, and the hottest stagnation temperature

    @staticmethod
    def from_arguments(arguments: list[str]) -> Scene:
        given = json.loads(arguments[0])
        return Scene(**{name: given[name] for name in Scene.__annotations__})

    def temperature_range(self) -> tuple[float, float]:
        """Fixed for the whole run, and rounded outward to round numbers."""
        low, high = self.temperature
        if high < 1.02 * low:
            low, high = 0.9 * low, 1.1 * high
        unit = 10 ** math.floor(math.log10(high - low) - 0.5)
        return unit * math.floor(low / unit), unit * math.ceil(high / unit)

    def mirror_height(self) -> float | None:
        """The y of a symmetry plane or axis that the body is cut by, if there is one."""
        if self.body is None or not self.external:
            return None
        rounding = 1e-6 * (self.domain[3] - self.domain[2])
        for axis, position in self.mirrors:
            if axis == 1 and min(abs(position - y) for y in self.body[2:4]) < rounding:
                return position
        return None

    def slice_depth(self) -> float:
        """The z at which a 3D case is cut: just inside a symmetry plane, or through the body."""
        low, high = self.domain[4:6]
        planes = [position for axis, position in self.mirrors if axis == 2]
        depth = planes[0] if len(planes) == 1 else sum((self.body or self.domain)[4:6]) / 2
        # A cut exactly along faces would show both cells, or neither.
        margin = 1e-5 * (high - low)
        return min(max(depth + margin / 2, low + margin), high - margin)

    def window(self) -> tuple[float, float, float, float]:
        """x min, x max, y min, y max of what to show: a body with its shock and near wake."""
        domain, body = self._mirrored(self.domain), self.body
        if body is None or not self.external:
            return domain[0], domain[1], domain[2], domain[3]
        body = self._mirrored(body)
        size = max(body[1] - body[0], body[3] - body[2])
        return (
            max(domain[0], body[0] - 0.7 * size),
            min(domain[1], body[1] + 1.5 * size),
            max(domain[2], body[2] - 1.5 * size),
            min(domain[3], body[3] + 1.5 * size),
        )

    def _mirrored(self, bounds: Bounds) -> Bounds:
        height = self.mirror_height()
        if height is None:
            return bounds
        reach = max(abs(y - height) for y in bounds[2:4])
        return [bounds[0], bounds[1], height - reach, height + reach, bounds[4], bounds[5]]
