"""A Catalyst pipeline that saves every array that it is handed, for each channel, step and rank."""

import json
import os

import numpy as np
from paraview import catalyst, servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

options = catalyst.Options()
folder = json.loads(catalyst.get_args()[0])["output"]
channels = {
    name: simple.TrivialProducer(registrationName=name) for name in ("grid", "particles", "walls")
}


def catalyst_execute(info):
    rank = servermanager.vtkProcessModule.GetProcessModule().GetPartitionId()
    for name, producer in channels.items():
        producer.UpdatePipeline(info.time)
        piece = producer.GetClientSideObject().GetOutputDataObject(0)
        arrays = {
            data.GetArrayName(i): vtk_to_numpy(data.GetArray(i))
            for data in (piece.GetCellData(), piece.GetPointData())
            for i in range(data.GetNumberOfArrays())
        }
        np.savez(os.path.join(folder, f"{name}-{info.timestep}-{rank}"), time=info.time, **arrays)
