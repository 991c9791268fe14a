from tests.verification.checks import (
    bodies,
    continuum,
    ducts,
    generated_ducts,
    jets,
    mesh_errors,
    meshing,
    plates,
    posing,
    robustness,
    satellites,
    shocks,
    slow_flows,
    stability,
    stopping,
    surfaces,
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
        ducts,
        jets,
        generated_ducts,
        surfaces,
        satellites,
        robustness,
        stopping,
        meshing,
        mesh_errors,
    )
    for check in module.CHECKS
]
