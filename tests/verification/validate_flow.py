#!/usr/bin/python3
"""Flows that take too long for the tests, against published figures: validate_flow.py [CASE...]."""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))

from engine import SOURCE, Results, as_options, flexure  # noqa: E402
from flows import reattachment, shedding  # noqa: E402

Figure = tuple[str, float, float, float]  # name, value, reference, relative tolerance


def solve(example: str, folder: Path, settings: dict[str, object]) -> Results:
    flexure(
        "run",
        SOURCE / "data/examples" / example / "case.flx",
        "--output",
        folder,
        *as_options(settings),
        check=True,
    )
    return Results(folder)


def street(folder: Path) -> list[Figure]:
    """Schaefer and Turek's case 2D-2."""
    results = solve("vortex-street", folder, {"parameters.n": 2, "time.end": 7, "time.write-every": 10000})
    frequency, drag, lift = shedding(results)
    return [
        ("Strouhal number", 0.1 * frequency, 0.3018, 0.02),
        ("peak drag coefficient", 20 * drag, 3.227, 0.005),
        ("peak lift coefficient", 20 * lift, 0.987, 0.02),
    ]


def example(folder: Path) -> list[Figure]:
    """The same on the coarser mesh of the example."""
    frequency, drag, lift = shedding(solve("vortex-street", folder, {"time.write-every": 10000}))
    return [
        ("Strouhal number", 0.1 * frequency, 0.3018, 0.06),
        ("peak drag coefficient", 20 * drag, 3.227, 0.03),
        ("peak lift coefficient", 20 * lift, 0.987, 0.12),
    ]


def step(folder: Path) -> list[Figure]:
    """Driver and Seegmiller's experiment."""
    return [
        (
            f"reattachment in step heights, n = {n}",
            reattachment(solve("backward-step", folder, {"parameters.n": n})) / 0.0127,
            6.26,
            0.02,
        )
        for n in (1, 1.5)
    ]


def validate(cases: dict[str, Callable[[Path], list[Figure]]]) -> int:
    """Those that the command line names, or all."""
    failed = False
    for name in sys.argv[1:] or cases:
        with tempfile.TemporaryDirectory() as folder:
            for what, value, reference, tolerance in cases[name](Path(folder)):
                error = value / reference - 1
                failed |= abs(error) > tolerance
                print(
                    f"{name}: {what} {value:.4f}, against {reference} ({error:+.2%}, limit {tolerance:.1%})"
                )
    return int(failed)


if __name__ == "__main__":
    sys.exit(validate({"street": street, "example": example, "step": step}))
