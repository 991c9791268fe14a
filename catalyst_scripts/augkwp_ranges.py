"""Ranges that come from the flow, and hold still in a movie."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from augkwp_charts import Array
from augkwp_quantities import Quantity

# These mean the same in every flow, so their ranges stay.
FIXED = "particle_ratio eta kn_gll kn_lambda kn_local dt_over_tau decider switch_count".split()
# The most decades of those that may be logarithmic.
DECADES = {
    "density": 6,
    "pressure": 6,
    "temperature": 4,
    "heat_flux": 3,
    "shear": 3,
    "cf": 3,
    "ch": 3,
}
LEAST_FILL, PATIENCE = 0.5, 3  # a range shrinks once that many frames have used less of it


def shares(quantity: Quantity, values: Any) -> Array:
    """Places on its scale, from 0 to 1 within the range."""
    low, high = quantity.limits
    if quantity.log:
        return np.asarray(np.log(np.maximum(values, low / 10) / low) / math.log(high / low))
    return np.asarray((np.asarray(values) - low) / (high - low))


def round_out(low: float, high: float, log: bool) -> tuple[float, float]:
    if log:
        steps = [m * 10.0**e for e in range(-40, 40) for m in (1, 2, 5)]
        return max(s for s in steps if s <= max(low, 1e-40)), min(s for s in steps if s >= high)
    unit = 10 ** math.floor(math.log10(high - low) - 0.7)
    low = 0 if 0 < low < 0.1 * high else low
    return unit * math.floor(low / unit + 1e-9), unit * math.ceil(high / unit - 1e-9)


@dataclass
class Spread:
    low: float
    high: float
    usual: float  # nine tenths of the values are above it

    @staticmethod
    def of(values: Array) -> Spread | None:
        """None if the values are all alike."""
        values = values[np.isfinite(values)]
        if not len(values):
            return None
        spread = Spread(*np.percentile(values, [0, 100, 10]))
        size = max(abs(spread.low), abs(spread.high))
        return spread if spread.high - spread.low > 1e-6 * size else None

    def fit(self, quantity: Quantity, log: bool | None, headroom: float = 0) -> Quantity:
        if log is None:
            ratio = 10 if quantity.log else 1000
            log = (
                quantity.name in DECADES
                and self.low > -0.02 * self.high
                and self.high > ratio * max(self.usual, 0)
            )
        log = bool(log and self.high > 0)
        low, high = self.low, self.high + headroom * (self.high - self.low)
        if log:
            low = max(low, self.usual / 10, high / 10 ** DECADES.get(quantity.name, 4))
        elif low != 0:
            low = max(low - headroom * (high - low), 0 if low > 0 else -math.inf)
        return replace(quantity, limits=round_out(low, high, log), log=log)


@dataclass
class Ranges:
    """What the frames so far have used. It is saved in each frame, for a restart."""

    patience: int = PATIENCE
    memory: dict[str, Any] = field(default_factory=dict)

    def is_tired_of(self, name: str, loose: bool) -> bool:
        key = f"{name} is loose"
        self.memory[key] = self.memory.get(key, 0) + 1 if loose else 0
        return bool(self.memory[key] >= self.patience)

    def follow(self, quantity: Quantity, spread: Spread | None, log: bool | None) -> Quantity:
        """Starts from the case's own range, grows at once, and shrinks slowly."""
        name = quantity.name
        limits, was_log = self.memory.get(name, (quantity.limits, quantity.log))
        shown = replace(quantity, limits=tuple(limits), log=was_log)
        if spread:
            tight = spread.fit(quantity, log)
            low, high = shares(shown, tight.limits)
            lowest, highest = shares(shown, [max(spread.low, tight.limits[0]), spread.high])
            outside = lowest < -0.03 or highest > 1
            if self.is_tired_of(name, high - low < LEAST_FILL) or outside:
                shown = spread.fit(quantity, log, headroom=0.15 if outside else 0.05)
        self.memory[name] = (shown.limits, shown.log)
        return shown
