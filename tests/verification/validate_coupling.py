#!/usr/bin/python3
"""Fluid-solid benchmarks that take too long for the tests: validate_coupling.py [CASE...]."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))

from engine import Results, flexure  # noqa: E402
from flows import upward_crossings  # noqa: E402
from freefem import MICRO_BEAM_TIP  # noqa: E402
from validate_flow import Figure, solve, validate  # noqa: E402


def swing(results: Results, column: str, start: float) -> tuple[float, float, float]:
    """The middle, the amplitude and the frequency, from a time on."""
    time, values = np.array(results.column("time")), np.array(results.column(column))
    time, values = time[time >= start], values[time >= start]
    middle = (values.max() + values.min()) / 2
    rises = upward_crossings(time, values - middle)
    return middle, values.max() - middle, (len(rises) - 1) / (rises[-1] - rises[0])


def flutter(folder: Path) -> list[Figure]:
    """Turek and Hron's case FSI3, on the finest level of FEATFLOW."""
    settings: dict[str, object] = {
        "parameters.n": 1,
        "parameters.mean": 2,
        "solid.initial-velocity": "",
        "material rubber.youngs-modulus": 5.6e6,
        "material rubber.density": 1000,
        "time.step": 0.002,
        "time.write-every": 10000,
    }
    results = solve("flag", folder, settings)
    _, amplitude, frequency = swing(results, "tip.displacement-y", 7)
    return [
        ("amplitude of the tip in mm", 1e3 * amplitude, 34.99, 0.05),
        ("frequency", frequency, 5.46, 0.02),
        ("mean x of the tip in mm", 1e3 * swing(results, "tip.displacement-x", 7)[0], -2.88, 0.1),
        ("mean drag", swing(results, "body.force-x", 7)[0], 460.5, 0.015),
    ]


def beam(folder: Path) -> list[Figure]:
    """Against steady Taylor-Hood and quadratic finite elements."""
    results = solve("micro-beam", folder, {"time.end": 1})
    return [
        (
            f"{axis} of the tip at {time} s in um",
            1e6 * results.at(time)[f"tip.displacement-{axis}"],
            round(1e6 * expected, 3),
            {"x": 0.02, "y": 0.04}[axis],
        )
        for (time, axis), expected in MICRO_BEAM_TIP.items()
    ]


def block(folder: Path) -> list[Figure]:
    """Richter's figures, for half of the block."""
    case = Path(__file__).with_name("cases") / "richter.flx"
    flexure("run", case, "--output", folder, check=True)
    return [
        ("x of the point in um", 1e6 * Results(folder)["point.displacement-x"], 59.5, 0.05),
        ("drag", -Results(folder)["root.force-x"], 1.33, 0.05),
    ]


if __name__ == "__main__":
    sys.exit(validate({"beam": beam, "block": block, "flutter": flutter}))
