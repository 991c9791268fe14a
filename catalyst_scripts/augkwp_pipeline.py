"""What all shipped pipelines do: a frame at each call, and a large still at the end."""

from __future__ import annotations

import json
import os
import re
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from PIL.PngImagePlugin import PngInfo

import augkwp_pieces as pieces
from augkwp_charts import Array
from augkwp_quantities import MODES, Quantity
from augkwp_ranges import FIXED, PATIENCE, Ranges, Spread
from augkwp_scene import Scene, channel, is_first_rank
from augkwp_sheet import HEADER, Sheet

STILL_ZOOM = 2
AVERAGED = "density velocity temperature pressure mach heat_flux shear cp cf ch schlieren".split()


class Pipeline:
    """A subclass collects on all ranks, and draws on the first."""

    patient = True  # with a range that has become too wide

    def __init__(self, name: str) -> None:
        self.scene = Scene.load(name)
        self.ranges: Ranges | None = None
        self.final = self.converged = False
        self.step, self.time = 0, 0.0
        for source in ("grid", "particles", "walls"):
            channel(source)

    def collect(self) -> None:
        raise NotImplementedError

    def draw(self) -> tuple[Sheet, list[str]]:
        """A sheet that has been begun and drawn on, and notes for its corner."""
        raise NotImplementedError

    @property
    def size(self) -> tuple[int, int]:
        width, height = self.scene.size
        zoom = STILL_ZOOM if self.final and max(width, height) <= 4096 else 1
        return zoom * width, zoom * height

    def execute(self, info: Any) -> None:
        """After the run, `info` has what the channel `run` has during it."""
        self.step, self.time = info.timestep, info.time
        self.final, self.converged = (
            getattr(info, flag, False)
            if getattr(info, "saved", False)
            else pieces.run_flag(self.time, flag)
            for flag in ("final", "converged")
        )
        self.collect()
        if not is_first_rank():
            return
        self.ranges = None if self.final else self.ranges or self.recall()
        image = self.finish(*self.draw())
        if self.ranges:
            with self.scene.frame(self.step) as path:
                save(image, Path(path), self.ranges.memory, self.caption())
        else:
            still = Path(self.scene.output, "stills", f"{self.scene.name}.png")
            save(image, still, {}, self.caption())

    def caption(self) -> str:
        if self.final:
            return f"{'converged' if self.converged else 'the end'}, at step {self.step}"
        return self.scene.caption(self.step, self.time)

    def finish(self, sheet: Sheet, notes: list[str]) -> Any:
        sheet.write(sheet.page.left + 8, HEADER / 2, self.caption(), ha="left", size=13)
        right = sheet.page.left + sheet.page.width - 8
        sheet.write(right, HEADER / 2, ";  ".join(notes), ha="right", size=10, color="0.3")
        return sheet.finish()

    def recall(self) -> Ranges:
        """As the frame before this one left them, so that a restart does not show in the movie."""
        # Only a supersonic stream foretells ranges well enough to wait for the flow to fill them.
        ranges = Ranges(PATIENCE if self.patient and self.scene.mach() > 1 else 1)
        pattern = re.compile(rf"{re.escape(self.scene.name)}_(\d+)\.png")
        paths = Path(self.scene.output, "frames").glob("*.png")
        steps = {int(m[1]): path for path in paths if (m := pattern.fullmatch(path.name))}
        if earlier := [step for step in steps if step < self.step]:
            try:
                with Image.open(steps[max(earlier)]) as image:
                    ranges.memory = json.loads(image.info.get("ranges", "{}"))
            except (OSError, ValueError):
                pass  # they are found anew
        return ranges

    def fit(self, quantity: Quantity, values: Array, first: bool = False) -> Quantity:
        """With the range to draw it in. The case's options are for the `first` of a picture."""
        options = self.scene.options if first else {}
        if quantity.name in FIXED or "range" in options:
            return quantity
        spread, log = Spread.of(values), options.get("log")
        if self.ranges:
            return self.ranges.follow(quantity, spread, log)
        return spread.fit(quantity, log) if spread else quantity

    def hold(self, name: str, box: Array, slack: float = 0.05) -> Array:
        """The box of the frames before, if it is within `slack` of this one's size. Each mesh has
        the walls a little elsewhere, and a movie's view must not move with them."""
        if not self.ranges:
            return box
        held = np.array(self.ranges.memory.get(name, box))
        if (abs(held - box) > slack * np.ptp(box, axis=-1, keepdims=True)).any():
            held = box
        self.ranges.memory[name] = held.tolist()
        return held

    def title(self, quantity: Quantity, steps: Array) -> str:
        count = steps.max(initial=0)
        averaged = (
            quantity.name in (*AVERAGED, *MODES)
            or quantity.name.startswith("mole_fraction")
            or (quantity.name == "particle_ratio" and count > self.scene.n_ema)
        )
        return (
            f"{quantity.title}, mean of {count:,.0f} steps"
            if averaged and count > 1
            else quantity.title
        )


def save(image: Any, path: Path, ranges: dict[str, Any], caption: str = "") -> None:
    notes = PngInfo()
    notes.add_text("Title", caption)
    notes.add_text("ranges", json.dumps(ranges))
    os.makedirs(path.parent, exist_ok=True)
    Image.fromarray(np.asarray(image)).convert("RGB").save(path, compress_level=1, pnginfo=notes)
