"""Opens each file with ParaView's own reader, and prints what its last time step holds."""

import json
import sys

from paraview import servermanager, simple


def measure(path):
    reader = simple.OpenDataFile(path)
    times = list(reader.TimestepValues)
    owned = simple.RemoveGhostInformation(Input=reader)
    integral = simple.IntegrateVariables(Input=reader)
    for source in (owned, integral):
        source.UpdatePipeline(times[-1] if times else 0)
    sums = servermanager.Fetch(integral).GetCellData()
    sizes = [sums.GetArray(name) for name in ("Volume", "Area", "Length") if sums.HasArray(name)]
    return {
        "times": len(times),
        "cells": owned.GetDataInformation().GetNumberOfCells(),
        "size": sizes[0].GetValue(0) if sizes else 0,
    }


print(json.dumps([measure(path) for path in sys.argv[1:]]))
