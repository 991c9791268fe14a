"""The rows that are known to miss. docs/verification.md gives the cause of each."""

# By check and the start of the quantity: the error beyond which the miss has grown. That is its
# measured size plus three standard errors.
KNOWN_MISSES: dict[tuple[str, str], float] = {
}


def allowance(check: str, quantity: str) -> float | None:
    for (name, start), greatest in KNOWN_MISSES.items():
        if name == check and quantity.startswith(start):
            return greatest
    return None
