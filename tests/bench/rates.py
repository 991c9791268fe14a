"""What a step costs. Each benchmark yields rows of a name, the repeated values and their unit."""

from tests.bench import entries, rivals
from tests.bench.timer import Timer, ratios
from tests.harness import cases
from tests.harness.program import CASES, run

CYLINDER = CASES / "cylinder"
UGKWP = {"method.criterion": "ugkwp"}
# Each has about 400,000 particles.
FLAT = (
    "knudsen=1 ahead=14 behind=8 top=14 cell=0.2 particles=48 dt=2e-5 settling=500 resettling=500"
)
SOLID = "ahead=7 behind=7 top=7.5 cell=0.5 particles=32 dt=2.5e-5 settling=300 resettling=200"


def sparta_rate(folder, options, deck, words):
    if options.deck and deck == "cylinder":
        return rivals.own_rate(options.sparta, folder / "sparta", options.deck)
    return rivals.rate(options.sparta, folder / "sparta", deck, entries.theirs(words))


def tetrahedra():
    """A stream at Kn 1 along a plate."""
    stream = {"type": "farfield"}
    return {
        "mesh": cases.box(nx=12, ny=8, nz=8, simplex=1, tets=1),
        "gas": {"preset": "argon"},
        "freestream": {"mach": 5, "temperature": 273, "knudsen": 1},
        "boundaries": {**dict.fromkeys(cases.SIDES, stream), "bottom": cases.wall(273)},
    }


def particles(folder, options):
    timer = Timer(folder / "cylinder", CYLINDER / "kn1.yaml", UGKWP, 500)
    times = {"global": [], "local": []}
    theirs = []
    for _ in range(options.repeats):  # in turn, so that all meet the same machine
        for stepping, ours in times.items():
            ours.append(timer.measure(400, stepping).ns_a_particle)
        if options.sparta:
            theirs.append(sparta_rate(folder, options, "cylinder", FLAT))
    if theirs:
        yield "SPARTA's particle-step", theirs, "ns"
    for stepping, ours in times.items():
        yield f"Particle-step, Kn 1 cylinder, `ugkwp`, {stepping} steps", ours, "ns"
        if theirs:
            yield "Our rate over SPARTA's", ratios(theirs, ours), "times"
    timer = Timer(folder / "box", tetrahedra(), UGKWP, 100)
    if options.sparta:
        theirs = [sparta_rate(folder, options, "apollo", SOLID) for _ in range(options.repeats)]
        yield "SPARTA's particle-step in 3D", theirs, "ns"
    for stepping in times:
        ours = [timer.measure(200, stepping).ns_a_particle for _ in range(options.repeats)]
        yield f"On tetrahedra, {stepping} steps", ours, "ns"
        if theirs:
            yield "Our rate over SPARTA's", ratios(theirs, ours), "times"


def wave(folder, options):
    case, dense = CYLINDER / "kn0.1.yaml", {"freestream.knudsen": 1e-6}
    plain = {**dense, "method.accelerator": False}
    timers = {"ours": Timer(folder / "ours", case, plain, 500)}
    if options.scalar:
        timers["the build without vectorisation"] = Timer(
            folder / "scalar", case, plain, 500, options.scalar
        )
    if options.release:
        timers["the release's"] = Timer(folder / "release", case, dense, 500, options.release)
    faces = 2 * 60 * 60 + 2 * 60
    times = {name: [] for name in timers}
    for _ in range(options.repeats):
        for name, timer in timers.items():
            times[name].append(1e6 * timer.measure(1000).ms_a_step / faces)
    ours = times.pop("ours")
    yield "Wave-only step, a face", ours, "ns"
    for name, theirs in times.items():
        yield f"Its rate over {name}", ratios(theirs, ours), "times"


def real_gas(folder, options):
    """A step of air5 and of the perfect air, in the same stream at 7,500 m/s on the same mesh."""
    for knudsen, steps in ((0.03, 100), (1e-5, 300)):
        stream = {"speed": 7500, "temperature": 190, "knudsen": knudsen}
        flow = {"freestream": stream, "boundaries.cylinder.temperature": 1500}
        timers = [
            Timer(folder / gas, CYLINDER / "kn0.1.yaml", {**flow, "gas": {"preset": gas}}, 400)
            for gas in ("air5", "air")
        ]
        times = [[t.measure(steps).ms_a_step for t in timers] for _ in range(options.repeats)]
        yield f"A step of air5 over one of air, Kn {knudsen}", ratios(*zip(*times)), "times"


def criteria(folder, options):
    """With global steps, as in the paper."""
    for name in ("kn0.01", "demo", "kn0.001"):
        case, times, quiet = CYLINDER / f"{name}.yaml", {}, {"insitu": "null", "output.every": 0}
        steady = run(folder / name, case, {**quiet, "time": {"stepping": "local", "steps": 5000}})
        for criterion in ("ugkwp", "adaptive"):
            start = {"initial": steady.folder / "checkpoint.h5", "method.criterion": criterion}
            timer = Timer(folder / f"{name}-{criterion}", case, {**quiet, **start}, 300)
            timer.settle_globally(1000)
            times[criterion] = [
                timer.measure(200, "global").ms_a_step for _ in range(options.repeats)
            ]
        yield f"`ugkwp`'s step over `adaptive`'s, `{name}.yaml`", ratios(*times.values()), "times"


def ranks(folder, options):
    timer = Timer(folder, CYLINDER / "demo.yaml", {"insitu": "null", "output.every": 0}, 1500)
    pairs = [[timer.measure(600, ranks=n).seconds for n in (1, 2)] for _ in range(options.repeats)]
    yield "Two ranks over one, the demo's flow", ratios(*zip(*pairs)), "times"
    imbalance = timer.measure(250, ranks=16).summary["imbalance"]
    yield "The heaviest of 16 ranks over the mean", [imbalance], "times"
