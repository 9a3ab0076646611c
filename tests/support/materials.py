"""The material that the tests use where any will do."""

import numpy as np

E, NU = 200e9, 0.3
MU, LAMBDA = E / (2 * (1 + NU)), E * NU / ((1 + NU) * (1 - 2 * NU))

# A case with no [heat] leaves these out, since they would draw a warning.
THERMAL_STRAIN = "    thermal-expansion = 1e-5\n    reference-temperature = 300"

STEEL = f"""
    [material steel]
    law = linear-elastic
    youngs-modulus = {E}
    poissons-ratio = {NU}
    density = 8000
{THERMAL_STRAIN}
    conductivity = 50
    specific-heat = 500
"""


def hooke(gradient: np.ndarray, plane_stress: bool = False) -> np.ndarray:
    strain = (gradient + gradient.T) / 2
    if plane_stress:
        strain[2, 2] = -NU / (1 - NU) * (strain[0, 0] + strain[1, 1])
    return 2 * MU * strain + LAMBDA * np.trace(strain) * np.eye(3)


def six(stress: np.ndarray) -> np.ndarray:
    return stress[[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
