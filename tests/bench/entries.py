"""What each code is given in the race, and the resolved answer of its own that it must come near.

All entries were tuned on seeds 1 to 8, for the least time. A resolved answer is the drag in N and
the nose's heat flux in W/m2, of the half that is meshed; `resolved` runs their set-ups again.
"""

from dataclasses import dataclass

from tests.bench.rivals import DECKS
from tests.harness.program import CASES


@dataclass
class Entry:
    settings: dict
    resolved: tuple
    resolving: dict  # the settings that gave that answer; None for those of tests/verification


@dataclass
class Course:
    name: str
    case: object
    deck: str
    entries: dict


def ours(tolerance, **mesh):
    return {"time.tolerance": tolerance, **{f"mesh.parameters.{k}": v for k, v in mesh.items()}}


def theirs(words):
    """The variables of a deck."""
    given = dict(word.split("=") for word in words.split())
    plain = dict(collisions="dsmc", nearest="yes", memory=0.99, shells=0, shell=0, arc=0, square=9)
    plain.update(weighted=0, split=0, boost=1, cut=1, substeps=1, resettling=0, blocks=1)
    return {**plain, **{name: int(v) if v.isdigit() else v for name, v in given.items()}}


AIR_DOMAIN = {"upstream": 2, "height": 2.6, "downstream": 1.4}
MANY = {"method.particles_per_cell": 200}

COURSES = [
    Course(
        "Cylinder, Kn 0.1",
        CASES / "cylinder" / "kn0.1.yaml",
        "cylinder",
        {
            "augkwp": Entry(
                ours(
                    0.015,
                    around=16,
                    outward=20,
                    first_layer=0.01,
                    upstream=4,
                    height=4,
                    downstream=2.2,
                ),
                (1.5576, 486.6),
                {**ours(0.003), **MANY},
            ),
            "sparta": Entry(
                theirs(
                    "knudsen=0.1 ahead=4.4 behind=2 top=4 cell=0.2 particles=32 split=16 "
                    "shells=4 square=1 shell=0.8 arc=20 dt=9e-6 cut=3 settling=300 "
                    "resettling=400 block=7000"
                ),
                (1.5536, 488.3),
                theirs(
                    "knudsen=0.1 ahead=5 behind=3 top=5 cell=0.1 particles=40 split=16 shells=4 "
                    "square=1 shell=0.4 arc=20 dt=6e-6 cut=3 settling=600 resettling=400 "
                    "block=12000"
                ),
            ),
        },
    ),
    Course(
        "Cylinder, Kn 0.01",
        CASES / "cylinder" / "kn0.01.yaml",
        "cylinder",
        {
            "augkwp": Entry(
                ours(0.02, around=30, outward=34, first_layer=0.002),
                (13.430, 1660.9),
                ours(0.002, around=120, outward=128, first_layer=0.0004),
            ),
            "spartacus": Entry(
                theirs(
                    "knudsen=0.01 collisions=usp ahead=1.9 behind=2 top=2.6 cell=0.05 "
                    "particles=16 split=60 shells=5 square=1 shell=0.2 arc=30 substeps=4 "
                    "dt=8e-6 settling=700 resettling=400 block=6000"
                ),
                (13.567, 1749),
                theirs(
                    "knudsen=0.01 collisions=usp ahead=2.1 behind=2.6 top=3 cell=0.04 "
                    "particles=28 split=60 shells=5 square=1 shell=0.2 arc=60 substeps=4 "
                    "dt=4e-6 cut=2 settling=800 resettling=1500 block=4800"
                ),
            ),
            "sparta": Entry(
                theirs(
                    "knudsen=0.01 ahead=1.9 behind=2 top=2.6 cell=0.05 particles=14 boost=3 "
                    "split=12 shells=6 square=2 shell=0.3 arc=20 dt=2e-6 cut=4 settling=600 "
                    "resettling=1400 block=5000"
                ),
                (13.494, 1786),
                None,
            ),
        },
    ),
    Course(
        "Apollo in 3D, Kn 0.2",
        DECKS / "apollo.yaml",
        "apollo",
        {
            "augkwp": Entry(
                ours(0.03, fineness=0.75, ahead=6, radius=8, behind=4),
                (3.4706, 500.5),
                {**ours(0.005, fineness=1.6, ahead=6, radius=8, behind=4), **MANY},
            ),
            "sparta": Entry(
                theirs(
                    "ahead=3.5 behind=4 top=4.5 cell=0.5 particles=4 split=16 dt=5e-5 cut=2 "
                    "settling=80 block=600"
                ),
                (3.4315, 502.4),
                theirs(
                    "ahead=7 behind=7 top=7.5 cell=0.5 particles=12 boost=4 split=24 dt=2.5e-5 "
                    "cut=2 settling=400 resettling=200 block=3000"
                ),
            ),
        },
    ),
    Course(
        "Reacting air",
        DECKS / "air.yaml",
        "air",
        {
            "augkwp": Entry(
                ours(0.03, around=16, outward=18, first_layer=0.004, **AIR_DOMAIN),
                (73.19, 58735),
                ours(
                    0.004,
                    around=40,
                    outward=50,
                    first_layer=0.001,
                    upstream=2.6,
                    height=3.4,
                    downstream=2.4,
                ),
            ),
            "sparta": Entry(
                theirs(
                    "ahead=1.8 top=2.2 cell=0.1 particles=20 boost=3 split=10 shells=6 square=2 "
                    "shell=0.3 arc=20 dt=4.5e-7 cut=4 settling=800 resettling=800 block=7000"
                ),
                (73.43, 58170),
                None,
            ),
        },
    ),
]
