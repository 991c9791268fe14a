"""Temperature, particle ratio and eta; in 3D, beside the body in its flow."""

import os
import sys
from typing import Any

from paraview import catalyst

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_portrait import PortraitPipeline  # noqa: E402
from augkwp_scene import is_first_rank  # noqa: E402


class Overview(PortraitPipeline):
    def execute(self, info: Any) -> None:
        super().execute(info)
        if self.final and self.scene.dimension == 3 and is_first_rank():
            self.film_orbit()


options = catalyst.Options()
pipeline = Overview("overview", "temperature", "particle_ratio", "eta")


def catalyst_execute(info: Any) -> None:
    pipeline.execute(info)
