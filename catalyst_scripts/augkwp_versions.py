"""What the pipelines need that ParaView has renamed between versions."""

from __future__ import annotations

from typing import Any

from paraview import servermanager, simple

VERSION = (
    servermanager.vtkSMProxyManager.GetVersionMajor(),
    servermanager.vtkSMProxyManager.GetVersionMinor(),
)

# The property that shifts a representation.
SHIFT = "Translation" if VERSION >= (5, 13) else "Position"


def set_properties(proxy: Any, **properties: Any) -> None:
    for name, value in properties.items():
        setattr(proxy, name, value)


def reflect(source: Any, axis: int, position: float) -> Any:
    """The source together with its mirror image."""
    if VERSION < (6, 0):
        import vtkmodules.vtkFiltersParallel  # noqa: F401  # wraps the filter's SetController()

        both = simple.Reflect(Input=source, Plane="XYZ"[axis], Center=position)
        # It would gather the bounds of all ranks, which a given plane does not need. A rank with an
        # empty piece may update it less often than the rest, who would then wait for ever.
        both.GetClientSideObject().SetController(None)
        return both
    both = simple.AxisAlignedReflectionFilter(Input=source, PlaneMode="Interactive")
    both.ReflectionPlane.Normal = [int(k == axis) for k in range(3)]
    both.ReflectionPlane.Origin = [position] * 3
    return both


def preset(colours: str) -> str:
    """ParaView's name for one of Matplotlib's colour maps."""
    name = colours.title()
    known = servermanager.vtkSMTransferFunctionPresets.GetInstance().HasPreset(name)
    return name if known else f"{name} (matplotlib)"
