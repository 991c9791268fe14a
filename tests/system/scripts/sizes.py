"""A Catalyst pipeline that saves the cells' arrays, with their sizes as VTK measures them."""

import json
import os

import numpy as np
from paraview import catalyst, servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

options = catalyst.Options()
folder = json.loads(catalyst.get_args()[0])["output"]
channels = {name: simple.TrivialProducer(registrationName=name) for name in ("grid", "walls")}


def catalyst_execute(info):
    rank = servermanager.vtkProcessModule.GetProcessModule().GetPartitionId()
    for name, producer in channels.items():
        producer.UpdatePipeline(info.time)
        piece = producer.GetClientSideObject().GetOutputDataObject(0)
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(piece.GetPartition(0) if piece.IsA("vtkPartitionedDataSet") else piece)
        sizes.Update()
        data = sizes.GetOutput().GetCellData()
        arrays = [data.GetArray(i) for i in range(data.GetNumberOfArrays())]
        named = {array.GetName(): vtk_to_numpy(array) for array in arrays}
        np.savez(os.path.join(folder, f"{name}-{info.timestep}-{rank}"), **named)
