"""Points that stand for the probes in a Live viewer, where the user can move them."""

from __future__ import annotations

from typing import Any

from paraview import simple

from augkwp_pieces import broadcast
from augkwp_probes import live_probes
from augkwp_scene import Scene


class ProbeHandles:
    def __init__(self, scene: Scene) -> None:
        count = min(len(scene.probes), 6) or 3
        self.points: list[Any] = [
            simple.PointSource(registrationName=f"probe_{k + 1}") for k in range(count)
        ]
        self.shown = [list(point.Center) for point in self.points]  # as the viewer last had them
        self.placed = [list(center) for center in self.shown]  # as the solver last had them

    def moves(self, time: float) -> list[str]:
        """Commands for the points that the viewer has moved. The others follow the solver. Collective."""
        probes, orders = live_probes(time), []
        for k, point in enumerate(self.points):
            placed = broadcast(list(probes[k].position) if k < len(probes) else self.placed[k])
            if list(point.Center) != self.shown[k]:
                x, y, z = point.Center
                orders.append(f"{{probe: {k + 1}, x: {x!r}, y: {y!r}, z: {z!r}}}")
            elif placed != self.placed[k]:
                point.Center = placed
            self.shown[k], self.placed[k] = list(point.Center), placed
        return orders
