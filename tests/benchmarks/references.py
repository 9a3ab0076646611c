"""Runs CalculiX and FreeFEM on our inputs, and compares their answers with the tests' expected values."""

import argparse
import os
import re
import sys
import tempfile
from collections.abc import Callable
from math import exp, hypot
from pathlib import Path

import calculix
from deck import Deck, make_mesh
from engine import SOURCE
from freefem import MICRO_BEAM_TIP
from measure import EXAMPLES, HERE, Cost

CASES = SOURCE / "tests/verification/cases"
MM, MPA = 1e-3, 1e6
SECTORS = 180  # an axisymmetric element is a sector of 2 degrees

Figure = tuple[str, float, float, float]  # name, the peer's value, the stored one, relative tolerance


def node_sets(deck: Deck, **sets: Callable[..., bool]) -> None:
    """Writes supports.inp, with the nodes whose x, y and z meet each condition."""
    lines = []
    for name, holds in sets.items():
        lines.append(f"*NSET, NSET={name.replace('_', '-')}")
        lines += [node for node, place in deck.points.items() if holds(*place)]
    deck.write("supports", lines)


def extrapolated(coarse: float, middle: float, fine: float) -> float:
    """Richardson's estimate, at the observed order."""
    return fine - (fine - middle) ** 2 / (fine - 2 * middle + coarse)


def cantilever(folder: Path) -> list[Figure]:
    """The mean deflection of the tip."""
    values = []
    for n in (2, 4, 8):
        deck = Deck(folder, HERE / "peer-inputs/cantilever.geo", n, 3, "C3D20R")
        deck.load("tip", 2, -100)
        deck.solve("cantilever")
        moved = deck.displacements()[1]
        values.append(MM * sum(share * moved[node][1] for node, share in deck.shares("tip").items()))
    return [("deflection", extrapolated(*values), calculix.CANTILEVER_DEFLECTION, 1e-4)]


def modes(folder: Path) -> list[Figure]:
    deck = Deck(folder, HERE / "peer-inputs/cantilever.geo", 8, 3, "C3D20R")
    deck.load("tip", 1, -1000)
    deck.solve("cantilever-modes")
    rows = [line.split() for line in deck.printed().splitlines() if re.match(r" +\d+ ", line)]
    found = zip((row for row in rows if len(row) == 5), calculix.CANTILEVER_FREQUENCIES)
    factor = min(float(row[1]) for row in rows if len(row) == 2)
    return [
        *((f"frequency {row[0]}", float(row[3]), stored, 1e-4) for row, stored in found),
        ("buckling factor", factor, calculix.CANTILEVER_BUCKLING_FACTOR, 1.5e-4),
    ]


def cook(folder: Path) -> list[Figure]:
    values = []
    for n in (32, 64, 128):
        deck = Deck(folder, CASES / "cook.geo", n, 2, "CPE8R")
        deck.load("loaded", 2, 16 * 6250 / MPA)
        deck.solve("cook")
        values.append(MM * deck.displacements()[1][deck.node("loaded", 48, 60, 0)][1])
    return [("rise of the corner", extrapolated(*values), calculix.COOK_RISE, 2e-4)]


def le10(folder: Path) -> list[Figure]:
    """The stored value is what the band of support does to the published one: 0.6% more."""
    deck = Deck(folder, CASES / "le10.geo", 1, 3, "C3D20R")
    node_sets(
        deck,
        cut_x=lambda x, y, z: abs(x) < 1e-9,
        cut_y=lambda x, y, z: abs(y) < 1e-9,
        band=lambda x, y, z: abs(z) < 0.0501 and (x / 3.25) ** 2 + (y / 2.75) ** 2 > 0.9999,
    )
    deck.solve("le10")
    return [("stress at D", deck.stresses()[deck.node("top", 2, 0, 0.3)][1], -5.38e6 * 1.006, 5e-4)]


def necking(folder: Path) -> list[Figure]:
    deck = Deck(folder, CASES / "necking.geo", 10, 2, "CAX8R")
    node_sets(deck, axis=lambda x, y, z: abs(x) < 1e-9)
    strains = [3 * (i / 150) ** 2 for i in range(151)]
    curve = [f"{450 + 129.24 * ep + 265 * (1 - exp(-16.93 * ep)):.6f},{ep:.8f}" for ep in strains]
    deck.write("hardening", curve)
    deck.solve("necking")
    force = SECTORS * max(map(float, re.findall(r"total force.*\n\n +\S+ +(\S+)", deck.printed())))
    neck, moved = deck.node("middle", 0.982 * 6.413, 0, 0), deck.displacements()
    return [
        ("largest force", force, calculix.NECKING_LARGEST_FORCE, 1e-4),
        *(
            (f"change of radius at {time} s", MM * moved[time][neck][0], stored, 3e-4)
            for time, stored in calculix.NECKING_RADIUS_CHANGE.items()
        ),
    ]


def plate(folder: Path) -> list[Figure]:
    deck = Deck(folder, EXAMPLES / "perforated-plate/plate.geo", 3, 2, "CPE8R")
    deck.load("right", 1, 1336.5)
    deck.solve("plate")
    rim, moved = deck.node("left", 0, 5, 0), deck.displacements()
    return [
        *(
            (f"displacement of the rim at {time} s", MM * moved[time][rim][1], stored, 2e-4)
            for time, stored in calculix.PLATE_RIM_DISPLACEMENT.items()
        ),
        ("residual stress", MPA * deck.stresses()[rim][0], calculix.PLATE_RESIDUAL_STRESS, 2e-3),
    ]


def punch(folder: Path) -> list[Figure]:
    deck = Deck(folder, HERE / "peer-inputs/punch.geo", 1, 2, "CAX8")
    deck.solve("punch")
    nodes = {radius: deck.node("seat", radius / MM, 0, 0) for radius in calculix.PUNCH_SETTLEMENT}
    moved = {radius: deck.displacements()[1][node] for radius, node in nodes.items()}
    return [
        *(
            (f"settlement at {radius} m", MM * moved[radius][1], stored, 4e-4)
            for radius, stored in calculix.PUNCH_SETTLEMENT.items()
        ),
        ("rim's radial displacement", MM * moved[0.1][0], calculix.PUNCH_RIM_RADIAL_DISPLACEMENT, 1.5e-3),
        ("pressure at 0.02 m", -MPA * deck.stresses()[nodes[0.02]][1], calculix.PUNCH_PRESSURE, 5e-3),
    ]


def beam(folder: Path) -> list[Figure]:
    """The stored values are of other meshes. They must hold to a tenth of what Flexure is allowed."""
    os.environ.setdefault("FF_LOADPATH", "/usr/lib/freefem++")
    make_mesh(folder, HERE / "peer-inputs/micro-beam.geo", 1, "-2")
    tips = {}
    for time in {time for time, _ in MICRO_BEAM_TIP}:
        cost, peak = Cost(), 0.05 * time**2 / hypot(0.04 - time**2, 0.1 * time)
        cost.run(folder, "FreeFem++-nw", "-v", 0, HERE / "peer-inputs/micro-beam.edp", peak)
        tips[time] = dict(zip("xy", map(float, re.findall(r"tip (\S+) (\S+)", cost.output)[0])))
    return [
        (f"{axis} of the tip at {time} s", 1e-6 * tips[time][axis], stored, {"x": 0.002, "y": 0.004}[axis])
        for (time, axis), stored in MICRO_BEAM_TIP.items()
    ]


PROBLEMS = {run.__name__: run for run in (cantilever, modes, cook, le10, necking, plate, punch, beam)}


def main() -> int:
    """For CalculiX a tolerance is about half a unit of the stored value's last digit."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"by default all: {', '.join(PROBLEMS)}")
    names = parser.parse_args().names or list(PROBLEMS)
    if set(names) - set(PROBLEMS):
        parser.error(f"the problems are {', '.join(PROBLEMS)}")
    outcomes = []
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            for what, value, stored, tolerance in PROBLEMS[name](Path(folder)):
                outcomes.append(abs(value / stored - 1) <= tolerance)
                verdict = "agrees" if outcomes[-1] else "DIFFERS"
                print(f"{name}: {what} {value:.6g}, stored {stored:.6g}: {verdict}", flush=True)
    print(f"{outcomes.count(True)} passed, {outcomes.count(False)} failed")
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
