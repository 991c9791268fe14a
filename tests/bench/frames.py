"""What Catalyst costs."""

import numpy as np

from tests.bench.timer import Timer
from tests.harness.program import CASES, PROGRAM, run

DEMO = CASES / "cylinder" / "demo.yaml"
NEVER_DUE = """
from paraview import catalyst
options = catalyst.Options()
options.GlobalTrigger.Frequency = 1000000
"""


def frame_cost(timer):
    """Of a frame and of the adaptor's part of it, in seconds, and of a step."""
    few, many = (
        timer.measure(10 * count, more={"insitu": {"every": 10}}).summary for count in (2, 42)
    )
    parts = [(many["seconds"][part] - few["seconds"][part]) / 40 for part in ("insitu", "adaptor")]
    return *parts, many["seconds"]["stepping"] / 420


def frame(folder, options):
    programs = {"ours": PROGRAM, **({"release": options.release} if options.release else {})}
    timers = [
        Timer(folder / name, DEMO, {"insitu": "null"}, 600, p) for name, p in programs.items()
    ]
    costs = np.array([[frame_cost(timer) for timer in timers] for _ in range(options.repeats)])
    yield "A frame of `overview` on the demo, with its part of the movie", costs[:, 0, 0], "s"
    yield "The adaptor's part of it", costs[:, 0, 1] / costs[:, 0, 2], "steps"
    if options.release:
        yield "That frame over the release's", costs[:, 0, 0] / costs[:, 1, 0], "times"


def render_rank(folder, options):
    """The start of ParaView and the last still are the same in any run, and are taken off."""
    timer = Timer(folder, DEMO, {"insitu": "null", "output.every": 0}, 600)
    every = round(2000 / timer.measure(50).ms_a_step)
    insitu = {"insitu": {"every": every, "ranks": 1}}
    speeds, memories = [], []
    for _ in range(options.repeats):
        plain = timer.measure(8 * every).summary
        short, long = (timer.measure(n, more=insitu, ranks=2).summary for n in (1, 8 * every))
        if long["checksum"] != plain["checksum"]:
            raise RuntimeError("a render rank has changed the checksum")
        seconds = long["seconds"]
        busy = (
            seconds["stepping"]
            + seconds["adaptor"]
            + max(seconds["waiting"] - short["seconds"]["waiting"], 0)
        )
        speeds.append(100 * (busy / plain["seconds"]["stepping"] - 1))
        memories.append((long["memory"]["peak"] - plain["memory"]["peak"]) / 1e6)
    yield "The solver's time beside a render rank, with a frame every 2 s", speeds, "% more"
    yield "its peak memory", memories, "MB more"


def frames(folder, options):
    timer = Timer(folder, DEMO, {"insitu": "null"}, 600)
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
