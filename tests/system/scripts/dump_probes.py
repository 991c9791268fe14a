"""A Catalyst pipeline that saves the channel "probes"."""

import json
import os

import numpy as np
from paraview import catalyst, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

options = catalyst.Options()
folder = json.loads(catalyst.get_args()[0])["output"]
probes = simple.TrivialProducer(registrationName="probes")


def catalyst_execute(info):
    probes.UpdatePipeline(info.time)
    piece = probes.GetClientSideObject().GetOutputDataObject(0)
    piece = piece.GetPartition(0) if piece.IsA("vtkPartitionedDataSet") else piece
    names = ("velocity", "particles", "wave", "samples")
    np.savez(
        os.path.join(folder, f"probes-{info.timestep}"),
        position=vtk_to_numpy(piece.GetPoints().GetData()),
        **{name: vtk_to_numpy(piece.GetPointData().GetArray(name)) for name in names},
    )
