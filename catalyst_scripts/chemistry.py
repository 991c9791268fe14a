"""The temperatures of a real gas on one scale, and the mole fraction of each of its species."""

import os
import sys
from dataclasses import replace
from typing import Any

import numpy as np
from paraview import catalyst

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_charts import Array  # noqa: E402
from augkwp_cut_pipeline import CutPipeline  # noqa: E402
from augkwp_quantities import MODES, Quantity  # noqa: E402
from augkwp_species import real_quantities  # noqa: E402

NO_TRACE = 1e-12  # a mole fraction below this would give round-off a scale of its own
NOT_REAL = "this gas has no species or internal temperatures; for those, use gas: {preset: air5}"


class Chemistry(CutPipeline):
    patient = False  # the case foretells neither how far the gas reacts, nor how that cools it

    def __init__(self) -> None:
        super().__init__("chemistry", "temperature")
        self.shared = self.quantities[0]

    def collect(self) -> None:
        modes, fractions = real_quantities(self.scene, self.time)
        self.quantities = [self.quantities[0], *modes, *fractions]
        self.names = sorted({*self.names, *(quantity.name for quantity in self.quantities)})
        super().collect()

    def values(self, name: str) -> Array:
        values = super().values(name)
        return np.where(values < NO_TRACE, 0, values) if name.startswith("mole_") else values

    def fit(self, quantity: Quantity, values: Array, first: bool = False) -> Quantity:
        if first and quantity.name == "temperature":
            seen = self.in_view(self.cut, self.box)
            for mode in (other for other in self.quantities if other.name in MODES):
                values = np.append(values, self.sample(mode, self.values(mode.name), seen))
        if quantity.name in MODES and self.shared.name == "temperature":
            return replace(quantity, limits=self.shared.limits, log=self.shared.log)
        fitted = super().fit(quantity, values, first)
        self.shared = fitted if first else self.shared
        return fitted

    def title(self, quantity: Quantity, steps: Array) -> str:
        return quantity.title  # the panels are too narrow for more

    def adorn(self, page: Any, panels: list[Any]) -> list[str]:
        if len(self.quantities) == 1:
            self.maps.sheet.say(self.maps.areas[0].inset(0, 28, 0, 0), NOT_REAL)
        steps = self.cut.values["steps"].max(initial=0)
        return [f"means of {steps:,.0f} steps"] if steps > 1 else []


options = catalyst.Options()
pipeline = Chemistry()


def catalyst_execute(info: Any) -> None:
    pipeline.execute(info)
