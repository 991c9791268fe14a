#!/usr/bin/python3
"""Makes sweep.mp4 in a sweep's folder: a frame of the averaged flow for each point."""

from __future__ import annotations

import argparse
import csv
import json
import os
import subprocess
import sys
from contextlib import nullcontext
from importlib.util import find_spec
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "catalyst_scripts")]

from viz.display import virtual_display  # noqa: E402
from viz.render import moments, open_channels  # noqa: E402

PACKAGES = ("paraview", "matplotlib", "PIL")
LACKS_PACKAGES = 3  # the exit status at which augkwp tries another Python
POINTS_A_SECOND = 2


def list_points(folder: Path) -> dict[Path, str]:
    """The folder and label of each that has a flow. The first key changes fastest."""
    with open(folder / "sweep.csv", newline="", encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    keys = list(rows[0])[: list(rows[0]).index("status")]
    for key in keys[1:]:
        values = list(dict.fromkeys(row[key] for row in rows))
        rows.sort(key=lambda row: values.index(row[key]))
    points = {}
    for row in rows:
        point = folder / "points" / row["point"]
        if row["status"] not in ("pending", "failed") and (point / "mean.pvtu").exists():
            points[point] = ",  ".join(f"{key} = {row[key]}" for key in keys)
    return points


def scene_of(point: Path) -> dict[str, Any]:
    scene: dict[str, Any] = json.loads((point / "scene.json").read_text())
    return scene


def draw(points: dict[Path, str], options: dict[str, Any] | None, output: Path) -> None:
    from augkwp_pipeline import save  # only now, when there is a display
    from augkwp_sweep import SweepFrame, unite

    frames: list[SweepFrame] = []
    scenes = [scene_of(point) for point in points]
    # The cut must hold the stream as it turns, whatever the body's shape suggests.
    turns = any(s["freestream"] and any(s["freestream"]["velocity"][1:]) for s in scenes)
    for (point, label), scene in zip(points.items(), scenes):
        scene["up_is_given"] |= turns
        scene["options"] = scene["options"] if options is None else options
        sys.argv[1:] = [json.dumps(scene)]  # where pipelines look for it outside Catalyst
        open_channels(point, mean=True)
        frames.append(SweepFrame(moments(point)[-1][1], label))
        frames[-1].survey(frames[0])
    unite(frames)
    for number, (point, frame) in enumerate(zip(points, frames)):
        open_channels(point, mean=True)
        frame.collect()
        image = frame.finish(*frame.draw())
        scales = {quantity.name: quantity.limits for quantity in frame.maps.quantities}
        save(image, output / f"sweep_{number:04d}.png", scales)
        frame.forget()


def encode(folder: Path) -> None:
    reading = ["-r", str(POINTS_A_SECOND), "-i", "frames/sweep_%04d.png"]
    writing = ["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,fps=12", "-pix_fmt", "yuv420p"]
    words = ["ffmpeg", "-y", "-loglevel", "error", *reading, *writing, "-f", "mp4"]
    try:
        subprocess.run([*words, "sweep.mp4.part"], check=True, stdin=subprocess.DEVNULL, cwd=folder)
    except FileNotFoundError:
        sys.exit(f"ffmpeg is not on PATH (apt install ffmpeg); the frames are in {folder}/frames")
    os.replace(folder / "sweep.mp4.part", folder / "sweep.mp4")


def film(folder: Path, options: dict[str, Any] | None) -> None:
    points = list_points(folder)
    if not points:
        sys.exit(f"no point of {folder}/sweep.csv has a flow")
    for stale in (folder / "frames").glob("sweep_*.png"):
        stale.unlink()
    in_space = scene_of(next(iter(points)))["dimension"] == 3
    with virtual_display() if in_space else nullcontext("") as display:
        # In a process of its own, so that ParaView lets go of the display before it ends.
        if (child := os.fork()) == 0:
            os.environ["DISPLAY"] = display
            try:
                draw(points, options, folder / "frames")
            except Exception as error:
                print(error, file=sys.stderr, flush=True)
                os._exit(1)
            os._exit(0)
        if os.waitpid(child, 0)[1] != 0:
            sys.exit(1)
    encode(folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a sweep's output folder")
    parser.add_argument("--options", type=json.loads, help="as insitu.options, in JSON")
    given = parser.parse_args()
    if missing := [name for name in PACKAGES if not find_spec(name)]:
        print(f"{sys.executable} lacks {' and '.join(missing)}", file=sys.stderr)
        sys.exit(LACKS_PACKAGES)
    try:
        film(given.folder.resolve(), given.options)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
