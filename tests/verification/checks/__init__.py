from tests.verification.checks import bodies, continuum, plates, robustness, shocks, vessels

CHECKS = [
    check
    for module in (plates, continuum, shocks, vessels, bodies, robustness)
    for check in module.CHECKS
]
