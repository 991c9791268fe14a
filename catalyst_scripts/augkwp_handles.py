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
        # A viewer may send back any place that it was once shown, and that is no move.
        self.known = [{tuple(point.Center)} for point in self.points]
        self.placed = [list(point.Center) for point in self.points]  # as the solver last had them

    def moves(self, time: float) -> list[str]:
        """Commands for those that the viewer has moved; the rest follow the solver. Collective."""
        probes, orders = live_probes(time), []
        for k, point in enumerate(self.points):
            placed = broadcast(list(probes[k].position) if k < len(probes) else self.placed[k])
            if tuple(point.Center) not in self.known[k]:
                x, y, z = point.Center
                orders.append(f"{{probe: {k + 1}, x: {x!r}, y: {y!r}, z: {z!r}}}")
                self.known[k] = {(x, y, z)}
            elif placed != self.placed[k]:
                point.Center = placed
                self.known[k].add(tuple(placed))
            self.placed[k] = placed
        return orders
