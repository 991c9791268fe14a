"""Where the scale changes, and why: the two Knudsen numbers, which decides, and the switches."""

import os
import sys
from typing import Any

import numpy as np
from paraview import catalyst

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_charts import Array  # noqa: E402
from augkwp_cut_pipeline import CutPipeline  # noqa: E402
from augkwp_quantities import Quantity  # noqa: E402

DECIDER = Quantity(
    "decider", "What sets Kn_L", (-0.5, 2.5), "cividis", labels=("Kn_GLL", "Kn_lambda", "neither")
)


class Transition(CutPipeline):
    smooth, also, own = False, ("eta", "kn_gll", "kn_lambda", "kn_local"), {"decider": DECIDER}

    def values(self, name: str) -> Array:
        if name != "decider":
            return super().values(name)
        # Neither decides in the free stream, or in the Knudsen layer of a wall.
        fields = self.cut.values
        return np.select(
            [fields["kn_local"] == fields[kn] for kn in ("kn_gll", "kn_lambda")], [0.0, 1.0], 2.0
        )

    def adorn(self, page: Any, panels: list[Any]) -> list[str]:
        self.maps.draw_level(self.values("eta"), 0.5, [0, 1, 2, 3], colors=[(1, 0.1, 0.1)])
        return ["red: eta = 0.5"]


options = catalyst.Options()
pipeline = Transition("transition", "kn_gll", "kn_lambda", "decider", "switch_count")


def catalyst_execute(info: Any) -> None:
    pipeline.execute(info)
