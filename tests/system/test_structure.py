"""The lint of the layers refuses what it should."""

from pathlib import Path

import pytest

from tests.structure import breach, circle


@pytest.mark.parametrize(
    "user, used, cause",
    [
        ("mesh/grid.c", "parallel/team.h", "is in a later layer"),
        ("output/fields.c", "solver/state.h", "is private to the solver"),
        ("solver/wave/split.c", "solver/solver.h", "is in a later stage"),
        ("solver/wave/split.c", "solver/particles/particles.h", "is in a later stage"),
        ("solver/particles/flight.c", "solver/wave/shocks.h", "is private to its stage"),
        ("solver/particles/flight.c", "solver/wave/wave.h", None),
    ],
)
def test_includes(user, used, cause):
    assert breach(Path(user), Path(used)) == cause


def test_circles():
    chain = [(Path("a.c"), Path("a.h")), (Path("a.c"), Path("b.h")), (Path("b.h"), Path("c.h"))]
    assert circle(chain) is None
    assert set(circle([*chain, (Path("c.c"), Path("a.c"))])) == {"a", "b", "c"}
