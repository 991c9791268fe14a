"""The rows that are known to miss. docs/verification.md gives the cause of each."""

# By check and the start of the quantity: the error beyond which the miss has grown. That is its
# measured size plus three standard errors.
KNOWN_MISSES: dict[tuple[str, str], float] = {
    ("cylinder-kn0.01", "cf, worst bin"): 0.078,
    ("shock-mach8", "inverse thickness (DSMC)"): 0.146,
    ("shock-mach8-fast-particles", "inverse thickness (DSMC)"): 0.153,
    ("short-tube-delta1000", "reduced flow rate"): 0.081,
    ("modes-hexahedron", "growth a step"): 5,  # 6e-5 a step, over a limit of 1e-5
    ("body-cylinder-kn0.01", "cf, worst bin"): 0.085,
    ("body-apollo", "force y"): 0.032,
    ("body-apollo-70km", "runs whose last two meshes"): 1,
    ("nitrogen-shock-mach7-parker", "L* over"): 0.33,
    ("nitrogen-shock-mach12.9-parker", "L* over"): 0.29,
    ("nitrogen-shock-mach12.9-parker", "lead"): 0.18,
    ("nitrogen-shock-mach1.53-parker", "lambda over"): 0.32,
    ("nitrogen-shock-mach7-variable", "L* over"): 0.24,
    ("nitrogen-shock-mach12.9-variable", "L* over"): 0.19,
    ("nitrogen-shock-mach12.9-variable", "lead"): 0.33,
    ("nitrogen-shock-mach1.53-variable", "lambda over"): 0.23,
    ("cylinder-helium-argon", "ch at the nose"): 0.076,
}


def allowance(check: str, quantity: str) -> float | None:
    for (name, start), greatest in KNOWN_MISSES.items():
        if name == check and quantity.startswith(start):
            return greatest
    return None
