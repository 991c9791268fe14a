"""What the shipped pipelines draw, on planar, axisymmetric and 3D cases."""

import json
import subprocess

import numpy as np
import pytest
import yaml
from matplotlib import colormaps
from matplotlib.image import imread
from scipy import ndimage

from tests.harness import cases
from tests.harness.program import CASES, ENVIRONMENT, ROOT, run, write_case
from viz.render import PIPELINES

pytestmark = pytest.mark.paraview

STEPS, VIEW = 400, [-2.4, 2.4, -2.4, 2.4]
STREAM, WAKE = (-2.1, 2.1), (1.5, 0.3)
SHOCK_LAYER = [(x, 0.1) for x in np.linspace(-1.4, -1.1, 7)]
LINE_BLUE = np.array([0x1F, 0x77, 0xB4]) / 255


def make_case(kind, cylinder):
    case = {
        **cylinder,
        # From an impulsive start, cells switch to particles as the flow grows.
        "method": {**cylinder.get("method", {}), "accelerator": False},
        "time": {"stepping": "local", "steps": STEPS},
        "output": {"every": STEPS},
        "insitu": {
            "every": STEPS,
            "scripts": list(PIPELINES),
            "options": {name: {"view": VIEW} for name in ("particles", "transition")},
        },
    }
    if kind == "axisymmetric":
        case["mesh"] = {**case["mesh"], "axisymmetric": True}
        case["boundaries"] = {**case["boundaries"], "centerline": {"type": "axis"}}
    if kind == "3d":
        case["mesh"] = {
            "file": str(CASES / "sphere" / "sphere.geo"),
            "parameters": {"across": 4, "outward": 14, "first_layer": 0.04},
        }
        case["boundaries"] = yaml.safe_load((CASES / "sphere" / "sphere.yaml").read_text())[
            "boundaries"
        ]
    if kind != "planar":
        case["insitu"]["options"]["overview"] = {"view": VIEW}
    return case


def picture(folder, name, step=STEPS):
    return imread(folder / "frames" / f"{name}_{step:08d}.png")[:, :, :3]


def pixel_at(panel, panels, x, y, view=VIEW):
    """Of panels in one row, 580 pixels high, which the view fits."""
    width = (1280 - 12) / panels - 12
    size = max((view[1] - view[0]) / width, (view[3] - view[2]) / 580)
    return round(340 - y / size), round(
        12 + (width + 12) * panel + width / 2 + (x - (view[0] + view[1]) / 2) / size
    )


def shares(colours, name):
    """Where on a colour map each colour is, or NaN if it is not on it."""
    scale = colormaps[name](np.linspace(0, 1, 256))[:, :3]
    distances = np.linalg.norm(scale - np.asarray(colours)[..., None, :], axis=-1)
    return np.where(distances.min(axis=-1) < 0.1, distances.argmin(axis=-1) / 255, np.nan)


def has_colour(image, colour):
    return np.linalg.norm(image - colour, axis=2) < 0.15


def check_overview(image, view):
    def value(panel, point):
        return shares(
            image[pixel_at(panel, 3, *point, view)], ("inferno", "viridis", "cividis")[panel]
        )

    assert value(0, STREAM) < 0.05 and np.nanmax([value(0, at) for at in SHOCK_LAYER]) > 0.5
    for panel in (1, 2):
        assert value(panel, STREAM) < 0.05 and value(panel, WAKE) > 0.5
    above, below = image[240:340, 330:420], image[340:440, 330:420]
    assert np.median(abs(above - below[::-1])) == 0 and above.std(axis=(0, 1)).max() > 0.02
    for band in (image[:45], image[635:680]):  # the caption, and the titles of the bars
        assert (band.max(axis=2) < 0.3).sum() > 300


def check_particles(image):
    def dots(point):
        row, column = pixel_at(0, 2, *point)
        return has_colour(image, [0.2, 0.8, 1.0])[
            row - 30 : row + 30, column - 30 : column + 30
        ].sum()

    assert dots(STREAM) == 0 and dots(WAKE) > 3
    counts = [shares(image[pixel_at(1, 2, *point)], "viridis") for point in (STREAM, WAKE)]
    assert counts[0] < 0.02 and counts[1] > 0.08


def check_transition(image):
    def value(panel, point, name):
        return shares(image[pixel_at(panel, 4, *point)], name)

    assert value(0, STREAM, "viridis") < 0.5 < value(0, WAKE, "viridis")  # about Kn_ref
    assert value(1, WAKE, "viridis") > value(1, STREAM, "viridis")
    assert value(2, WAKE, "cividis") >= 0
    assert value(3, STREAM, "magma") < 0.02 < value(3, WAKE, "magma")
    red = has_colour(image[50:630], [1, 0.1, 0.1])
    assert all(part.sum() > 100 for part in np.array_split(red, 4, axis=1))  # the front


def curve(image, row, column):
    """The height of a chart's curve, from 0 to 1, in each pixel column that it crosses."""
    top, left = (58, 390)[row], (103, 729)[column]
    blue = has_colour(image[top : top + 264, left : left + 512], LINE_BLUE)
    return 1 - blue.argmax(axis=0)[blue.any(axis=0)] / 264


def check_stagnation_line(image):
    density, speed, temperature, ratio = (curve(image, *divmod(k, 2)) for k in range(4))
    # The shock alone compresses 3.57 times, and the chart spans four decades.
    assert len(density) > 400 and density[-1] - density[0] > np.log10(3.57) / 4
    assert speed[0] > 0.9 and speed[-1] < 0.2
    assert temperature[0] < 0.1 and temperature.max() > 0.5
    assert ratio[0] < 0.1


def check_walls(image, kind):
    for column, name in enumerate(("viridis", "inferno")):
        if kind == "3d":
            half = image[50:630, 640 * column : 640 * (column + 1)]
            values = shares(half[::4, ::4], name)[(half.min(axis=2) < 0.95)[::4, ::4]]
            assert np.nanmax(values) - np.nanmin(values) > 0.25 and len(values) > 3000
        else:
            heights = curve(image, 1, column)
            assert heights[:10].mean() > 0.6 and heights[-10:].mean() < heights[:10].mean() - 0.3
            ink = image[58:322, 640 * column + 100 : 640 * column + 510].min(axis=2) < 0.9
            ring = ndimage.binary_opening(ink, np.ones((4, 4)))  # without the axes' thin lines
            assert ndimage.binary_fill_holes(ring).sum() > 30000  # a closed outline


@pytest.mark.parametrize("kind", ["planar", "axisymmetric", "3d"])
def test_every_pipeline_shows_the_flow_on_any_ranks(tmp_path, small_cylinder, kind):
    case = make_case(kind, small_cylinder)
    folder = tmp_path / "100% [a] b"  # ffmpeg could misread this name
    one = run(folder / "1", case, env={"DISPLAY": ""})
    check_overview(picture(one.folder, "overview"), [-2.4, 4, -4, 4] if kind == "planar" else VIEW)
    check_particles(picture(one.folder, "particles"))
    check_transition(picture(one.folder, "transition"))
    check_walls(picture(one.folder, "walls"), kind)
    check_stagnation_line(picture(one.folder, "stagnation_line"))
    if kind == "axisymmetric":
        return  # its ranks draw as those of the planar case do
    three = run(folder / "3", case, ranks=3, env={"DISPLAY": ""})
    assert (three.snapshot(0)["rank"] != three.snapshot(-1)["rank"]).any()  # the cuts have moved
    assert three.summary["checksum"] == one.summary["checksum"]
    for name in PIPELINES:
        assert count_frames(three.folder / f"{name}.mp4") == 2
        for step in (0, STEPS):  # at step 0 no rank has a particle
            gap = abs(picture(one.folder, name, step) - picture(three.folder, name, step))
            # The order of drawing moves the last bits of a lit body, and a few points on its rim.
            # In 2D, the renderer's rounding can move a particle or a cell's edge by a pixel.
            least, most = (0.05, 30) if kind == "3d" else (0, 100)
            assert (gap.max(axis=2) > least).sum() < most, name


def count_frames(movie):
    probe = ["ffprobe", "-v", "error", "-count_frames", "-show_streams", "-of", "json", movie]
    (stream,) = json.loads(subprocess.check_output(probe))["streams"]
    assert stream["pix_fmt"] == "yuv420p"
    return int(stream["nb_read_frames"])


def test_a_restart_gives_one_movie_and_the_files_the_same_frames(tmp_path, small_cylinder):
    options = {"all": {"size": [640, 400]}, "overview": {"field": "mach", "range": [0, 10]}}
    case = {
        **small_cylinder,
        "output": {"every": 50, "checkpoint_every": 100},
        "insitu": {"every": 50, "scripts": ["overview", "walls"], "options": options},
    }
    run(tmp_path, case, {"time.steps": 150})
    older = ["--restart", tmp_path / "out" / "checkpoint.previous.h5"]
    folder = run(tmp_path, case, extra=older).folder
    assert count_frames(folder / "overview.mp4") == 5
    image = picture(folder, "overview", 200)
    assert image.shape == (400, 640, 3) and shares(image[150, 10], "viridis") == pytest.approx(
        0.5, abs=0.02
    )
    subprocess.run(
        [ROOT / "viz" / "render.py", folder, "overview", "walls"], env=ENVIRONMENT, check=True
    )
    assert count_frames(folder / "rendered" / "walls.mp4") == 6  # with the last step
    for name in ("overview", "walls"):
        np.testing.assert_array_equal(
            picture(folder / "rendered", name, 200), picture(folder, name, 200)
        )


def test_a_field_that_cannot_be_shown_is_refused(tmp_path, small_cylinder, refusal):
    case = {**small_cylinder, "insitu": {"options": {"overview": {"field": "colour"}}}}
    assert "does not load" in refusal(
        "run", write_case(tmp_path, case), "--output", tmp_path / "out"
    )


def test_a_floor_lies_flat_when_z_is_up(tmp_path):
    sides = {side: {"type": "farfield"} for side in cases.SIDES}
    case = {
        "mesh": cases.box(nx=2, ny=2, nz=2),
        "gas": {"preset": "argon"},
        "freestream": {"mach": 5, "temperature": 273, "knudsen": 10, "angle_of_attack": -30},
        "reference": {"up": "z"},
        "boundaries": {**sides, "back": cases.wall(273)},
        "time": {"steps": 2},
        "insitu": {"every": 2, "scripts": ["walls"]},
    }
    ink = picture(run(tmp_path, case).folder, "walls", 2).min(axis=2) < 0.9
    patches, _ = ndimage.label(ink)
    floor = patches == 1 + np.bincount(patches.ravel())[1:].argmax()
    assert floor.any(axis=0).sum() > 2 * floor.any(axis=1).sum() > 200
