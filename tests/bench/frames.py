"""What Catalyst costs."""

from tests.bench.timer import Timer
from tests.harness.program import CASES, run

DEMO = CASES / "cylinder" / "demo.yaml"
NEVER_DUE = """
from paraview import catalyst
options = catalyst.Options()
options.GlobalTrigger.Frequency = 1000000
"""


def frames(folder, options):
    timer = Timer(folder, DEMO, {"mesh.parameters.around": 150, "insitu": "null"}, 1500)
    few, many = (
        timer.measure(10 * count, more={"insitu": {"every": 10}}).summary for count in (2, 22)
    )
    step = many["seconds"]["stepping"] / 220
    frame, adaptor = (
        (many["seconds"][part] - few["seconds"][part]) / 20 for part in ("insitu", "adaptor")
    )
    yield "A frame of `overview`, 15,000 cells, with its part of the movie", [frame], "s"
    yield "The adaptor's part of it", [adaptor / step], "steps"

    (folder / "idle.py").write_text(NEVER_DUE)
    idle = timer.measure(300, more={"insitu": {"every": 1, "scripts": [str(folder / "idle.py")]}})
    fraction = idle.summary["seconds"]["idle_calls"] / idle.seconds
    yield "A call that triggers nothing", [100 * fraction], "% of a step"

    small = {"mesh.parameters.around": 24, "mesh.parameters.outward": 24, "output.every": 0}
    small["insitu"] = {"every": 1, "options": {"all": {"size": [320, 200]}}}
    few, many = (
        run(folder / f"{n}", DEMO, {**small, "time": {"steps": n}}).summary["memory"]["stepping"]
        for n in (200, 2000)
    )
    yield "Memory after 2,000 frames over that after 200", [many / few], "times"
