"""The one script that the Catalyst 2 module gives to ParaView. It runs the real ones as ParaView
would, and tells the module what that API does not: the version, the ranks, and what went wrong.

Its arguments are the address of the module's mailbox, the scripts' own argument, and their paths.
"""

import contextlib
import ctypes
import io
import logging
import sys
import traceback
from typing import Any, Callable

from paraview import catalyst, servermanager
from paraview.modules.vtkPVInSitu import vtkInSituInitializationHelper
from paraview.modules.vtkPVPythonCatalyst import vtkCPPythonScriptV2Helper
from vtkmodules.vtkCommonCore import vtkLogger, vtkVersion

CHANNEL_COUNT = 5


class Mailbox(ctypes.Structure):
    """As in src/insitu/catalyst2/module.c."""

    _fields_ = [
        ("paraview", ctypes.c_int * 2),
        ("vtk", ctypes.c_int * 2),
        ("rank_count", ctypes.c_int),
        ("chosen", ctypes.POINTER(ctypes.c_bool)),
        ("channel_names", ctypes.c_char_p * CHANNEL_COUNT),
        ("cell_counts", ctypes.c_size_t * CHANNEL_COUNT),
        ("trouble", ctypes.c_char * (1 << 14)),
    ]


# ParaView turns the log off on all ranks but the first, which its Python takes for the most verbose
# level. It then fails at each message, with a traceback.
if vtkLogger.GetCurrentVerbosityCutoff() < vtkLogger.VERBOSITY_ERROR:
    logging.getLogger("paraview").setLevel(logging.ERROR)

options = catalyst.Options()
address, argument, *paths = catalyst.get_args()
mailbox = Mailbox.from_address(int(address, 16))
scripts: list[Any] = []
said = io.StringIO()  # one for all calls, since a script's logger may keep it


def attempt(deed: Callable[[], bool]) -> None:
    """ParaView prints a script's traceback and returns false. It is kept instead, for the solver to
    show once and not on every rank. After a failure nothing more is tried."""
    if mailbox.trouble:
        return
    said.seek(0)
    said.truncate()
    with contextlib.redirect_stderr(said):
        try:
            succeeded = deed()
        except Exception:
            traceback.print_exc()
            succeeded = False
    if succeeded:
        sys.stderr.write(said.getvalue())
    else:
        text = said.getvalue() or "a script failed without a word"
        mailbox.trouble = text.encode(errors="replace")[1 - Mailbox.trouble.size :]


def check_channels(time: float) -> None:
    """A mesh that ParaView cannot take is only logged, and would give blank frames."""
    lost = []
    for name, count in zip(mailbox.channel_names, mailbox.cell_counts):
        producer = vtkInSituInitializationHelper.GetProducer(name.decode())
        if producer:
            producer.UpdatePipeline(time)
        mesh = producer and producer.GetClientSideObject().GetOutputDataObject(0)
        if (mesh.GetNumberOfCells() if mesh else 0) != count:
            lost.append(name.decode())
    if lost:
        raise RuntimeError(f"this ParaView cannot take the mesh of {' and '.join(lost)}")


def load(time: float) -> bool:
    check_channels(time)
    scripts.extend(vtkCPPythonScriptV2Helper() for _ in paths)
    return all(
        script.PrepareFromScript(path) and script.Import([argument]) and script.CatalystInitialize()
        for script, path in zip(scripts, paths)
    )


def run_chosen(step: int, time: float) -> bool:
    chosen = (script for index, script in enumerate(scripts) if mailbox.chosen[index])
    return all(script.CatalystExecute(step, time) for script in chosen)


def catalyst_initialize() -> None:
    manager = servermanager.vtkSMProxyManager
    mailbox.paraview = manager.GetVersionMajor(), manager.GetVersionMinor()
    mailbox.vtk = vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()
    process = servermanager.vtkProcessModule.GetProcessModule()
    mailbox.rank_count = process.GetNumberOfLocalPartitions()


def catalyst_execute(info: Any) -> None:
    if mailbox.chosen:
        attempt(lambda: bool(scripts) or load(info.time))
        attempt(lambda: run_chosen(info.timestep, info.time))


def catalyst_finalize() -> None:
    for script in [] if mailbox.trouble else scripts:
        script.CatalystFinalize()
    scripts.clear()  # while ParaView, to which their views belong, is still there
