"""Reads the pipelines' pictures as a viewer would: by their colours."""

import json
import subprocess

import numpy as np
from matplotlib import colormaps
from PIL import Image
from scipy import ndimage

LINE_BLUE = np.array([0x1F, 0x77, 0xB4]) / 255
NO_GAS, NIGHT = np.full(3, 222 / 255), np.array([0.07, 0.08, 0.12])


def read(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB")) / 255


def frame_path(folder, name, step):
    return folder / "frames" / f"{name}_{step:08d}.png"


def frame(folder, name, step):
    return read(frame_path(folder, name, step))


def ranges(folder, name, step):
    with Image.open(frame_path(folder, name, step)) as image:
        return json.loads(image.info["ranges"])


def caption(path):
    with Image.open(path) as image:
        return image.info["Title"]


def lines_across(row):
    """The places in a row of pixels at which thin lines cross it."""
    light = row @ [0.3, 0.59, 0.11]
    marked = abs(light - ndimage.median_filter(light, 5)) > 0.08
    labels, count = ndimage.label(ndimage.binary_closing(marked))
    return np.ravel(ndimage.center_of_mass(marked, labels, range(1, count + 1)))


def has_colour(image, colour, within=0.15):
    return np.linalg.norm(image - colour, axis=-1) < within


def shares(colours, name):
    """Where on a colour map each colour is, or NaN if it is not on it."""
    scale = colormaps[name](np.linspace(0, 1, 256))[:, :3]
    distances = np.linalg.norm(scale - np.asarray(colours)[..., None, :], axis=-1)
    return np.where(distances.min(axis=-1) < 0.1, distances.argmin(axis=-1) / 255, np.nan)


def panels(image, least=60):
    """The insides of all that is framed or filled, but for the thin bars; by rows."""
    solid = ndimage.binary_fill_holes(image.min(axis=2) < 0.9)
    labels, _ = ndimage.label(ndimage.maximum_filter(ndimage.minimum_filter(solid, least), least))
    boxes = sorted(ndimage.find_objects(labels), key=lambda box: (box[0].start // 20, box[1].start))
    return [image[box][2:-2, 2:-2] for box in boxes]


def says_something(panel):
    """Whether a label stands in the middle of its top: dark letters on white."""
    middle = panel.shape[1] // 2
    label = panel[8:26, middle - 25 : middle + 25]
    return (label.min(axis=2) > 0.85).mean() > 0.5 and (label.max(axis=2) < 0.5).mean() > 0.03


def is_one_colour(panel):
    gas = panel[~has_colour(panel, NO_GAS, 0.02)]
    return has_colour(gas, np.median(gas, axis=0), 0.03).mean() > 0.985


def curve(chart):
    """The height of a chart's curve, from 0 to 1, in each pixel column that it crosses."""
    blue = has_colour(chart, LINE_BLUE)
    return 1 - blue.argmax(axis=0)[blue.any(axis=0)] / len(blue)


def count_frames(movie):
    probe = ["ffprobe", "-v", "error", "-count_frames", "-show_streams", "-of", "json", movie]
    (stream,) = json.loads(subprocess.check_output(probe))["streams"]
    assert stream["pix_fmt"] == "yuv420p"
    return int(stream["nb_read_frames"])


def movie_frames(movie, size=(8, 8)):
    words = ["-i", movie, "-s", "{}x{}".format(*size), "-f", "rawvideo", "-pix_fmt", "rgb24", "-"]
    raw = subprocess.check_output(["ffmpeg", "-v", "error", *words], stdin=subprocess.DEVNULL)
    return np.frombuffer(raw, np.uint8).reshape(-1, *size[::-1], 3) / 255
