"""Serves a ParaView viewer. The solver adds this script when `insitu.live` is set.

It never waits. What the viewer asks for goes into the run's control file, so that a pause, too, is
the solver's, and signals and time limits still work in it.
"""

import os
import sys
from typing import Any

from paraview import catalyst, servermanager, simple

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_scene import Scene, channel, is_first_rank  # noqa: E402

options = catalyst.Options()
scene = Scene.load("live")

for name in ("grid", "particles", "walls"):
    channel(name)
steering = simple.Text(registrationName="steering", Text="# For instance: kn_ref: 0.02")


class Link:
    def __init__(self, address: str) -> None:
        host, _, port = address.rpartition(":")
        self.link = servermanager.vtkLiveInsituLink()
        self.link.SetHostname(host)
        self.link.SetInsituPort(int(port))
        self.text, self.paused = steering.Text, False
        self.orders: list[str] = []

    def serve(self, step: int, time: float) -> None:
        attached = self.link.Initialize(
            servermanager.ActiveConnection.Session.GetSessionProxyManager()
        )
        if attached:
            self.link.InsituUpdate(time, step)
            # The link sends what is there, and updates nothing itself.
            for source in simple.GetSources().values():
                source.UpdatePipeline(time)
            self.link.InsituPostProcess(time, step)
        if is_first_rank():
            self.pass_on(bool(attached and self.link.GetSimulationPaused()))

    def pass_on(self, paused: bool) -> None:
        if steering.Text != self.text:
            self.orders.append(steering.Text)
        if paused != self.paused:
            self.orders.append(f"pause: {str(paused).lower()}")
        self.text, self.paused = steering.Text, paused
        path = os.path.join(scene.output, "control.yaml")
        if self.orders and not os.path.exists(path):
            with open(path, "w", encoding="utf-8") as control:
                print(self.orders.pop(0), file=control)


link = Link(scene.live or "")


def catalyst_execute(info: Any) -> None:
    link.serve(info.timestep, info.time)
