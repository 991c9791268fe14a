#!/usr/bin/python3
"""Runs the shipped pipelines on the files of a run, and makes their movies."""

from __future__ import annotations

import argparse
import json
import os
import re
import runpy
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from viz.display import virtual_display  # noqa: E402

PIPELINES = tuple(
    script.stem
    for script in sorted((ROOT / "catalyst_scripts").glob("*.py"))
    if not script.stem.startswith("augkwp_") and script.stem != "live"
)
CHANNELS = {"grid": "fields", "particles": "particles", "walls": "walls"}


def moments(folder: Path) -> list[tuple[int, float]]:
    entries = ElementTree.parse(folder / "fields.pvd").iter("DataSet")
    return [
        (int(Path(e.attrib["file"]).stem.rpartition("_")[2]), float(e.attrib["timestep"]))
        for e in entries
    ]


def open_channels(folder: Path, mean: bool) -> None:
    """Readers of a run's files, in place of any earlier ones, where pipelines look for them."""
    from paraview import simple  # only now, when there is a display

    simple._DisableFirstRenderCameraReset()
    for channel, series in CHANNELS.items():
        if earlier := simple.FindSource(channel):
            simple.Delete(earlier)
        if mean and channel == "grid":
            simple.XMLPartitionedUnstructuredGridReader(
                registrationName=channel, FileName=[str(folder / "mean.pvtu")]
            )
        else:
            simple.PVDReader(registrationName=channel, FileName=str(folder / f"{series}.pvd"))


def draw(folder: Path, names: list[str], scene: dict[str, Any], mean: bool) -> None:
    open_channels(folder, mean)
    sys.argv.append(json.dumps(scene))  # where pipelines look for it outside Catalyst
    summary = folder / "summary.json"
    converged = summary.exists() and json.loads(summary.read_text())["status"] == "converged"
    for name in names:
        pipeline = runpy.run_path(str(ROOT / "catalyst_scripts" / f"{name}.py"))
        for step, time in moments(folder)[-1 if mean else 0 :]:
            info = SimpleNamespace(timestep=step, time=time, saved=folder)
            pipeline["catalyst_execute"](info)
        pipeline["catalyst_execute"](SimpleNamespace(**vars(info), final=True, converged=converged))


def list_frames(output: Path) -> list[tuple[str, int, str]]:
    """The name, step and file of each, in order."""
    found = (re.fullmatch(r"([^.].*)_(\d+)\.png", file) for file in os.listdir(output / "frames"))
    return sorted((match[1], int(match[2]), match[0]) for match in found if match)


def make_movie(output: Path, name: str) -> None:
    order = output / "frames" / ".movie"
    order.write_text(
        "".join(f"file '{file}'\n" for own, _, file in list_frames(output) if own == name)
    )
    reading = ["-r", "12", "-f", "concat", "-safe", "0", "-i", str(order.resolve())]
    writing = ["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white", "-pix_fmt", "yuv420p"]
    subprocess.run(
        ["ffmpeg", "-y", "-loglevel", "error", *reading, *writing, output / f"{name}.mp4"],
        check=True,
        stdin=subprocess.DEVNULL,
    )
    order.unlink()
    print(f"movie: {output / name}.mp4")


def render(
    folder: Path, names: list[str], output: Path, options: dict[str, Any], mean: bool
) -> None:
    scene = json.loads((folder / "scene.json").read_text())
    scene["output"] = str(output)
    for name in names:
        scene["options"][name] = {**scene["options"].get(name, {}), **options}
    with virtual_display() if scene["dimension"] == 3 else nullcontext("") as display:
        # In a process of its own, so that ParaView lets go of the display before it ends.
        if os.fork() == 0:
            os.environ["DISPLAY"] = display
            try:
                draw(folder, names, scene, mean)
            except Exception as error:
                print(f"render: {error}", file=sys.stderr, flush=True)
                os._exit(1)
            os._exit(0)
        if os.wait()[1] != 0:
            sys.exit(1)
    rows = [f"{step},{name},{file}\n" for name, step, file in list_frames(output)]
    (output / "frames" / "data.csv").write_text("".join(["step,pipeline,FILE\n", *rows]))
    print(f"frames: {output / 'frames'}")
    for name in [] if mean else names:
        make_movie(output, name)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a run's output folder")
    parser.add_argument("pipelines", nargs="+", choices=PIPELINES)
    parser.add_argument("--output", type=Path, help="default: FOLDER/rendered")
    parser.add_argument(
        "--options", type=json.loads, default={}, help="as insitu.options.NAME, in JSON"
    )
    parser.add_argument("--mean", action="store_true", help="draw one frame of the averaged fields")
    given = parser.parse_args()
    output = (given.output or given.folder / "rendered").resolve()
    try:
        render(given.folder, given.pipelines, output, given.options, given.mean)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"render: {error}")


if __name__ == "__main__":
    main()
