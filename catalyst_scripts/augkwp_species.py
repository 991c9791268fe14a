"""Which of a real gas's fields a run has."""

from __future__ import annotations

import numpy as np

from augkwp_charts import gather, own_piece
from augkwp_pieces import broadcast
from augkwp_quantities import MODES, Quantity, cell_quantities, fraction_quantities
from augkwp_scene import Scene


def real_quantities(scene: Scene, time: float) -> tuple[list[Quantity], list[Quantity]]:
    """The temperatures of its molecules' modes, and its mole fractions. Collective."""
    if not scene.species:
        return [], []
    # A rank without cells may have no arrays either.
    here = own_piece("grid", time).GetCellData().HasArray(MODES[0])
    molecular = broadcast([gather(np.array([[float(here)]])).max(initial=0)])[0]
    known = cell_quantities(scene)
    return [known[name] for name in MODES if molecular], fraction_quantities(scene)
