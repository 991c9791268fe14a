"""Does what a user does in ParaView: opens a result, sets up extractors, and saves the Catalyst
state."""

import sys

from paraview import catalyst, simple
from paraview.detail import catalyst_export

pvtu, script, extracts = sys.argv[1:]
grid = simple.XMLPartitionedUnstructuredGridReader(registrationName="grid", FileName=[pvtu])
smooth = simple.CellDatatoPointData(Input=grid)
view = simple.CreateView("RenderView", ViewSize=[400, 300], OrientationAxesVisibility=0)
simple.ColorBy(simple.Show(smooth, view), ("POINTS", "temperature"))
simple.GetColorTransferFunction("temperature").RescaleTransferFunction(273, 2500)
simple.GetColorTransferFunction("temperature").AutomaticRescaleRangeMode = "Never"
view.ResetCamera()
simple.CreateExtractor("PNG", view).Writer.FileName = "smooth_{timestep:06d}.png"
simple.CreateExtractor("VTU", smooth).Writer.FileName = "smooth_{timestep:06d}.pvtu"
options = catalyst.Options()
options.ExtractsOutputDirectory = extracts
options.GlobalTrigger.Frequency = 220
catalyst_export.save_catalyst_state(script, options)
