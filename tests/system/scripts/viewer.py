"""A ParaView client for Live. It prints what it sees as JSON, and does what its arguments say."""

import json
import os
import runpy
import sys
import time
from pathlib import Path

from paraview import live, servermanager, simple

port, folder, ending = int(sys.argv[1]), sys.argv[2], sys.argv[3]
link = live.ConnectToCatalyst("localhost", port)
updates = []
link.AddObserver("UpdateEvent", lambda *_: updates.append(1))


def pump(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        live.ProcessServerNotifications()
        time.sleep(0.01)
    return condition()


def logged(text):
    path = os.path.join(folder, "steering.yaml")
    return open(path).read().count(text) if os.path.exists(path) else 0


def whole(extract):
    """Through the Catalyst 2 API, each rank's piece is a partition."""
    extract.UpdatePipeline()
    if extract.GetDataInformation().IsCompositeDataSet():
        return simple.MergeBlocks(Input=extract, MergePoints=False)
    return extract


def pause():
    """Returns whether the step then stands still."""
    before = logged("pause: true")
    live.PauseCatalyst(link, True)
    assert pump(lambda: logged("pause: true") > before)
    pump(lambda: False, 1)
    step = link.GetTimeStep()
    return not pump(lambda: link.GetTimeStep() != step, 1)


assert pump(lambda: updates)
if servermanager.vtkSMProxyManager.GetVersionMajor() >= 6:  # as docs/paraview.md tells the user
    runpy.run_path(str(Path(__file__).parents[3] / "catalyst_scripts" / "augkwp_viewer.py"))
extracts = {
    name: live.ExtractCatalystData(link, name) for name in ("grid", "particles", "walls", "probes")
}
first = link.GetTimeStep()
assert pump(lambda: link.GetTimeStep() > first + 150)
seen = {"stands_still": pause(), "step": link.GetTimeStep()}
for name, extract in extracts.items():
    data = servermanager.Fetch(whole(extract))
    arrays = data.GetPointData() if name == "particles" else data.GetCellData()
    seen[name] = [
        data.GetNumberOfCells(),
        [arrays.GetArrayName(i) for i in range(arrays.GetNumberOfArrays())],
    ]
if ending == "steer":
    steering = link.GetInsituProxyManager().GetProxy("sources", "steering")
    steering.GetProperty("Text").SetElement(0, "{kn_ref: 0.02, write: true}")
    steering.UpdateVTKObjects()
    link.PushUpdatedStates()
    assert pump(lambda: logged("kn_ref"))
    live.PauseCatalyst(link, False)
    seen["goes_on"] = pump(lambda: link.GetTimeStep() > seen["step"] + 100)
    handle = link.GetInsituProxyManager().GetProxy("sources", "probe_2")
    handle.GetProperty("Center").SetElements3(1.5, 0.5, 0)
    handle.UpdateVTKObjects()
    link.PushUpdatedStates()
    assert pump(lambda: logged("probe: 2"))
    moved = link.GetTimeStep()
    assert pump(lambda: link.GetTimeStep() > moved + 300)
    seen["moved_to"] = servermanager.Fetch(whole(extracts["probes"])).GetPoint(200)
print(json.dumps(seen), flush=True)
os._exit(0)  # without a goodbye
