"""Serves a ParaView viewer. The solver adds this script when `insitu.live` is set.

It never waits. What the viewer asks for goes into the run's control file, so that a pause, too, is
the solver's, and signals and time limits still work in it.
"""

import os
import sys
from typing import Any

from paraview import catalyst, servermanager, simple
from vtkmodules.vtkCommonCore import vtkIntArray

# Catalyst runs this file from memory, so its neighbours are not on the path.
sys.path.insert(0, os.path.dirname(catalyst.get_script_filename() or __file__))

from augkwp_handles import ProbeHandles  # noqa: E402
from augkwp_scene import Scene, channel, is_first_rank  # noqa: E402

options = catalyst.Options()
scene = Scene.load("live")

for name in ("grid", "particles", "walls", "probes"):
    channel(name)
steering = simple.Text(registrationName="steering", Text="# For instance: kn_ref: 0.02")
handles = ProbeHandles(scene)


class Link:
    def __init__(self, address: str) -> None:
        host, _, port = address.rpartition(":")
        self.link = servermanager.vtkLiveInsituLink()
        self.link.SetHostname(host)
        self.link.SetInsituPort(int(port))
        self.text, self.paused = steering.Text, False
        self.orders: list[str] = []

    def has_news(self) -> bool:
        """A viewer that has paused speaks first, and hangs up if it is spoken to meanwhile."""
        process = servermanager.vtkProcessModule.GetProcessModule()
        news = vtkIntArray()
        news.InsertNextValue(
            is_first_rank() and process.GetNetworkAccessManager().GetNetworkEventsAvailable()
        )
        process.GetGlobalController().Broadcast(news, 0)
        return bool(news.GetValue(0))

    def serve(self, step: int, time: float) -> None:
        if self.paused:
            if not self.has_news():
                return
            self.link.WaitForLiveChange()
        manager = servermanager.ActiveConnection.Session.GetSessionProxyManager()
        attached = self.link.Initialize(manager)
        if attached:
            self.link.InsituUpdate(time, step)
            # The link sends what is there, and updates nothing itself.
            for source in simple.GetSources().values():
                source.UpdatePipeline(time)
            self.link.InsituPostProcess(time, step)
        paused = bool(attached and self.link.GetSimulationPaused())
        if steering.Text != self.text:
            self.orders.append(steering.Text)
        self.orders += handles.moves(time)
        if paused != self.paused:
            self.orders.append(f"pause: {str(paused).lower()}")
        self.text, self.paused = steering.Text, paused

    def pass_on(self) -> None:
        path = os.path.join(scene.output, "control.yaml")
        if is_first_rank() and self.orders and not os.path.exists(path):
            with open(path, "w", encoding="utf-8") as control:
                print(self.orders.pop(0), file=control)


link = Link(scene.live or "")


def catalyst_execute(info: Any) -> None:
    link.serve(info.timestep, info.time)
    link.pass_on()
