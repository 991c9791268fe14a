"""What the shipped pipelines draw, on planar, axisymmetric and 3D cases."""

import itertools
import subprocess

import numpy as np
import pytest
import yaml
from scipy import ndimage

from tests.harness import cases
from tests.harness import pictures as see
from tests.harness.paraview import HAS_MPI, PYTHON
from tests.harness.pictures import count_frames, curve, frame, has_colour, panels, shares
from tests.harness.program import CASES, ENVIRONMENT, ROOT, run, write_case
from viz.render import PIPELINES

pytestmark = pytest.mark.paraview

STEPS, VIEW = 400, [-2.4, 2.4, -2.4, 2.4]
STREAM, WAKE = (-2.1, 1.9), (1.5, 0.3)
SHOCK_LAYER = [(x, 0.1) for x in np.linspace(-1.4, -1.1, 7)]
BLUE = [0.2, 0.8, 1.0]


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
            "options": {"overview": {"orbit": 4}},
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
    return case


class Map:
    """A panel, with the body's middle and radius found in the first."""

    def __init__(self, pixels, first):
        patches, _ = ndimage.label(
            ndimage.binary_opening(has_colour(first, see.NO_GAS, 0.02), iterations=3)
        )
        middle = patches[len(patches) // 2]
        body = patches == middle[middle > 0][0]
        self.pixels, self.middle = pixels, ndimage.center_of_mass(body)
        self.radius = np.sqrt(body.sum() / np.pi) + 1
        assert body.any(axis=0).sum() == pytest.approx(2 * self.radius, rel=0.1)  # round and whole
        assert 0.1 < self.radius / min(first.shape[:2]) < 0.3

    def place(self, x, y):
        row, column = round(self.middle[0] - y * self.radius), round(
            self.middle[1] + x * self.radius
        )
        return max(row, 1), max(column, 1)

    def value(self, point, colours):
        return shares(self.pixels[self.place(*point)], colours)


def maps_of(image, count, skip=0):
    found = panels(image)[skip:]
    assert len(found) == count
    return [Map(panel, found[0]) for panel in found]


def check_overview(image, solid):
    temperature, ratio, eta = maps_of(image, 3, solid)
    assert temperature.value(STREAM, "inferno") < 0.1
    assert np.nanmax([temperature.value(at, "inferno") for at in SHOCK_LAYER]) > 0.5
    for panel, colours in ((ratio, "viridis"), (eta, "cividis")):
        assert panel.value(STREAM, colours) < 0.05 and panel.value(WAKE, colours) > 0.5
    pixels = temperature.pixels
    assert np.median(abs(pixels - pixels[::-1])) < 0.02  # mirrored
    assert (shares(pixels[::3, ::3], "inferno") == 1).mean() < 0.002  # the peak is not cut off
    assert (image[:36].max(axis=2) < 0.3).sum() > 300  # the caption
    if solid:
        space = panels(image)[0]
        middle = space[len(space) // 2 - 60 : len(space) // 2 + 60, space.shape[1] // 2 - 60 :][
            :, :150
        ]
        assert (
            not has_colour(middle, see.NIGHT, 0.05).any() and middle.std(axis=(0, 1)).max() > 0.03
        )
        assert has_colour(space, see.NIGHT, 0.02).mean() > 0.2


def check_particles(image, solid):
    flow, counts = maps_of(image, 2, solid)

    def dots(point):
        row, column = flow.place(*point)
        reach = round(0.4 * flow.radius)
        return has_colour(flow.pixels, BLUE)[
            max(row - reach, 0) : row + reach, max(column - reach, 0) : column + reach
        ].sum()

    # About STREAM itself, a corner of that square would reach the shock.
    assert dots((STREAM[0], STREAM[1] + 0.3)) == 0 and dots(WAKE) > 3
    assert counts.value(STREAM, "viridis") < 0.02 and counts.value(WAKE, "viridis") > 0.08
    assert not solid or has_colour(panels(image)[0], BLUE).sum() > 500


def check_transition(image):
    gll, path, decider, switches = maps = maps_of(image, 4)
    assert gll.value(STREAM, "viridis") < 0.5 < gll.value(WAKE, "viridis")  # about Kn_ref
    assert path.value(WAKE, "viridis") > path.value(STREAM, "viridis")
    assert decider.value(WAKE, "cividis") >= 0
    assert switches.value(STREAM, "magma") < 0.02 < switches.value(WAKE, "magma")
    assert all(has_colour(panel.pixels, [1, 0.1, 0.1]).sum() > 100 for panel in maps)  # the front


def check_flow(image):
    mach, schlieren, speed = maps_of(image, 3)
    assert mach.value(STREAM, "viridis") > 0.7 and mach.value((-1.08, 0.05), "viridis") < 0.2
    assert schlieren.value(STREAM, "gray_r") < 0.1
    assert max(schlieren.value((x, 0.1), "gray_r") for x in np.linspace(-1.9, -1.1, 17)) > 0.5
    assert 0.01 < (speed.pixels.min(axis=2) > 0.6)[200:-200, :20].mean() < 0.3  # streamlines enter


def check_mesh(image, solid):
    whole, close, *wall = panels(image)
    assert len(wall) == solid
    assert has_colour(whole[len(whole) // 2], see.NO_GAS, 0.02).sum() > 120  # the body
    assert has_colour(whole, BLUE).sum() > 300  # the frame of the close view
    row = close[len(close) // 2 - 25]
    assert has_colour(row[-40:-2], see.NO_GAS, 0.02).all()
    assert np.nanmax(shares(row, "inferno")) > 0.5
    assert len(see.lines_across(row)) >= 5
    assert not solid or 0.01 < (wall[0].max(axis=2) < 0.4).mean() < 0.2  # the facets' edges


def check_distribution(image):
    found = sorted(panels(image), key=lambda panel: -len(panel))
    assert len(found) == 7
    particles, wave = (
        [has_colour(chart, np.array(colour) / 255, 0.05).mean() for chart in found[1:]]
        for colour in ((0x2F, 0x8F, 0xCE), (0xF4, 0xB8, 0x60))
    )
    assert min(np.add(particles, wave)) > 0.05 and max(particles) > 0.05 and max(wave) > 0.05


def check_stagnation_line(image):
    density, speed, temperature, ratio = map(curve, panels(image))
    assert len(density) > 400 and density[-1] - density[0] > 0.5
    assert speed[0] > 0.75 and speed[-1] < 0.2
    assert temperature[0] < 0.15 and 0.5 < temperature.max() < 0.995
    assert ratio[0] < 0.1


def check_walls(image, solid):
    found = panels(image)
    for column in range(2):
        if solid:
            body = found[column][~has_colour(found[column], found[column][0, 0], 0.02)]
            assert len(body) > 150000 and body.std(axis=0).max() > 0.1
        else:
            heights = curve(found[2 + column])
            assert 0.6 < heights[:10].mean() and heights.max() < 0.995
            assert heights[-10:].mean() < heights[:10].mean() - 0.3
            ring = ~has_colour(found[column], see.NO_GAS, 0.05)
            assert (
                ndimage.binary_fill_holes(ring).sum() > 30000 > 4 * ring.sum()
            )  # a closed outline


def assert_same_frames(one, other, steps):
    for name in PIPELINES:
        for step in steps:
            gap = abs(frame(one, name, step) - frame(other, name, step)).max(axis=2)
            assert (gap > 0.02).sum() < 30, (name, step)  # sums at nodes differ in their last bits


@pytest.mark.parametrize(
    "kind", ["planar", *(pytest.param(k, marks=pytest.mark.long) for k in ("axisymmetric", "3d"))]
)
def test_every_pipeline_shows_the_flow_on_any_ranks(tmp_path, small_cylinder, kind):
    case, solid = make_case(kind, small_cylinder), kind == "3d"
    folder = tmp_path / "100% [a] 'b"  # ffmpeg could misread this name
    one = run(folder / "1", case, env={"DISPLAY": ""})
    last = {name: frame(one.folder, name, STEPS) for name in PIPELINES}
    check_overview(last["overview"], solid)
    check_particles(last["particles"], solid)
    check_transition(last["transition"])
    check_flow(last["flow"])
    check_mesh(last["mesh"], solid)
    check_distribution(last["distribution"])
    check_walls(last["walls"], solid)
    check_stagnation_line(last["stagnation_line"])
    for name in PIPELINES:
        assert see.read(one.folder / "stills" / f"{name}.png").shape == (1440, 2560, 3)
    start = panels(frame(one.folder, "overview", 0))[solid:]
    assert list(map(see.says_something, start)) == [True, True, False]  # eta begins on at the wall
    for name, step in itertools.product(("flow", "particles", "transition"), (0, STEPS)):
        for panel in panels(frame(one.folder, name, step))[solid and name == "particles" :]:
            assert see.says_something(panel) or not see.is_one_colour(panel[30:]), (name, step)
    if solid:
        front, *others = see.movie_frames(one.folder / "orbit.mp4", (64, 36))
        assert len(others) == 3 and all(abs(view - front).mean() > 0.01 for view in others)
    if kind == "axisymmetric" or not HAS_MPI:
        return  # its ranks draw as those of the planar case do
    # The planar case draws on all three ranks, and the other on two more.
    more = {"insitu.ranks": 2 * solid, "insitu.options.overview.orbit": 0}
    three = run(folder / "3", case, more, ranks=3 + 2 * solid, env={"DISPLAY": ""})
    assert (three.snapshot(0)["rank"] != three.snapshot(-1)["rank"]).any()  # the cuts have moved
    assert three.summary["checksum"] == one.summary["checksum"]
    assert [count_frames(three.folder / f"{name}.mp4") for name in PIPELINES] == [2] * len(
        PIPELINES
    )
    assert_same_frames(one.folder, three.folder, (0, STEPS))  # at step 0 no rank has a particle


@pytest.mark.long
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
    image = frame(folder, "overview", 200)
    assert image.shape == (400, 640, 3)
    assert shares(panels(image)[0][140, 4], "viridis") == pytest.approx(0.5, abs=0.02)
    index = (folder / "frames.cdb" / "data.csv").read_text().splitlines()
    assert index[0] == "step,pipeline,FILE" and len(index) == 11
    assert index[2] == '50,"overview","overview_00000050.png"'
    subprocess.run(
        [PYTHON, ROOT / "viz" / "render.py", folder, "overview", "walls"],
        env=ENVIRONMENT,
        check=True,
    )
    assert count_frames(folder / "rendered" / "walls.mp4") == 6  # with the last step
    for name in ("overview", "walls"):  # so the restart has kept the ranges, too
        np.testing.assert_array_equal(
            frame(folder / "rendered", name, 200), frame(folder, name, 200)
        )
        np.testing.assert_array_equal(
            *(see.read(f / "stills" / f"{name}.png") for f in (folder, folder / "rendered"))
        )


@pytest.mark.long
def test_a_plume_shows_with_no_options(tmp_path):
    settings = {
        "time": {"stepping": "local", "steps": 600},
        "method.particles_per_cell": 20,
        "insitu": {"every": 60, "scripts": ["overview", "walls"]},
    }
    results = run(tmp_path, CASES / "nozzle" / "case.yaml", settings)
    found = panels(frame(results.folder, "overview", 600))
    assert len(found) == 3 and not any(map(see.is_one_colour, found))
    assert np.median(abs(found[0] - found[0][::-1])) < 0.02
    plume = shares(found[0][::4, -len(found[0][0]) // 3 :: 4], "inferno")
    assert np.nanmedian(plume) > 0.05 and np.nanmax(plume) - np.nanmin(plume) > 0.1
    used = [see.ranges(results.folder, "overview", step) for step in range(0, 601, 60)]
    changes = sum(a["temperature"] != b["temperature"] for a, b in zip(used, used[1:]))
    assert changes <= 2  # it grows for the first puff of hot gas, and shrinks once
    walls, limits = results.snapshot(name="walls"), see.ranges(results.folder, "walls", 600)
    for name in ("pressure", "heat_flux"):
        (low, high), _ = limits[name]
        assert 0.5 < np.ptp(walls[f"running_{name}"]) / (high - low) <= 1.03
        assert walls[f"running_{name}"].max() <= high


def test_a_still_shows_the_warm_gas_about_a_body_in_gas_at_rest(tmp_path, small_cylinder):
    settings = {"freestream.mach": 0, "boundaries.cylinder.temperature": 900}
    case = {**small_cylinder, "insitu": {"every": 1000, "options": {"all": {"size": [640, 360]}}}}
    first = panels(see.read(run(tmp_path, case, settings).folder / "stills" / "overview.png"))[0]
    assert Map(first, first).radius < first.shape[1] / 5


def test_a_pipeline_on_the_released_panels_still_draws(tmp_path, small_cylinder):
    (tmp_path / "own.py").write_text(
        f"import sys; sys.path.insert(0, '{ROOT / 'catalyst_scripts'}')\n"
        "from augkwp_flow import FlowPanels\n"
        "from augkwp_quantities import cell_quantities, choose\n"
        "from augkwp_scene import Scene\n"
        "scene = Scene.load('own')\n"
        "panels = FlowPanels(scene, choose(scene, cell_quantities(scene), 'temperature', 'eta'))\n"
        "def catalyst_execute(info): panels.save(info.timestep, info.time)\n"
    )
    results = run(tmp_path, {**small_cylinder, "insitu": {"every": 200, "scripts": ["own.py"]}})
    temperature = shares(frame(results.folder, "own", 200)[50:630:8, 12:630:8], "inferno")
    assert np.nanmin(temperature) < 0.05 and np.nanmax(temperature) > 0.5
    assert results.summary["warnings"] == run(tmp_path / "off", small_cylinder).summary["warnings"]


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
    panel = panels(frame(run(tmp_path, case).folder, "walls", 2))[0][40:]
    floor = ~has_colour(panel, panel[-1, 0], 0.02)
    assert floor.any(axis=0).sum() > 2 * floor.any(axis=1).sum() > 200


def test_a_body_is_set_upright_and_cut_where_it_is_thick(tmp_path):
    """A box with a fin along z, and nothing said of which way is up."""
    (tmp_path / "fin.geo").write_text(
        'SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.6;\n'
        "Box(1) = {-2, -2, -2, 6, 4, 5}; Box(2) = {0, -0.4, -0.3, 2, 0.8, 0.6};\n"
        "Box(3) = {1.3, -0.05, 0, 0.6, 0.1, 1.6};\n"
        "BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};\n"
        "body[] = Surface In BoundingBox{-1, -1, -1, 3, 1, 2};\n"
        "outer[] = Surface{:}; outer[] -= body[];\n"
        'Physical Surface("body") = {body[]}; Physical Surface("outer") = {outer[]};\n'
        'Physical Volume("gas") = {4};\n'
    )
    case = {
        "mesh": {"file": "fin.geo"},
        "gas": {"preset": "argon"},
        "freestream": {"mach": 5, "temperature": 273, "knudsen": 10},
        "boundaries": {"body": cases.wall(273), "outer": {"type": "farfield"}},
        "time": {"steps": 1},
        "insitu": {"every": 10, "scripts": ["transition"]},
    }
    for name, settings, heights in (
        ("z", {}, (0.6, 1.9)),
        ("y", {"reference.up": "y"}, (0.8, 0.8)),
    ):
        cut = panels(frame(run(tmp_path, case, settings).folder, "transition", 0))[1][30:]
        body = has_colour(cut, see.NO_GAS, 0.02).sum(axis=0)
        metre = (body > 0).sum() / 2
        assert (body[body > 0][10] / metre, body.max() / metre) == pytest.approx(
            heights, rel=0.15
        ), name
