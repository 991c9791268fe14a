from tests.verification.checks import (
    bodies,
    continuum,
    plates,
    posing,
    robustness,
    shocks,
    slow_flows,
    stability,
    stopping,
    swirl,
    vehicles,
    vessels,
)

CHECKS = [
    check
    for module in (
        plates,
        continuum,
        stability,
        slow_flows,
        swirl,
        shocks,
        vessels,
        posing,
        bodies,
        vehicles,
        robustness,
        stopping,
    )
    for check in module.CHECKS
]
