"""The figures of docs/performance.md. Status 1 says that one misses its target."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from math import log
from pathlib import Path
from statistics import median

import calculix
from deck import make_mesh
from engine import PROGRAM
from measure import CLASSIC, EXAMPLES, HERE, Cost, solve
from peers import PEERS

SPHERE = EXAMPLES / "hot-sphere/case.flx"
OUTER_STRESS = 137.374e6  # Pa; docs/verification.md names the source of each expected value
SCHEMES: dict[str, dict[str, object]] = {"quadratic": {}, "classic": CLASSIC}


@dataclass
class Race:
    name: str
    case: Path
    settings: dict[str, object]
    column: str
    expected: float
    tolerance: float  # relative
    peer: str
    target: float  # times as fast


RACES = [
    Race("hot-sphere, n=0.4", SPHERE, {"parameters.n": 0.4}, "outer.von-mises", OUTER_STRESS, 0.005,
         "sphere", 5),
    Race("hot-sphere", SPHERE, {}, "outer.von-mises", OUTER_STRESS, 8e-4, "sphere", 1),
    Race("hot-sphere, n=2, classic", SPHERE, {"parameters.n": 2, **CLASSIC}, "outer.von-mises", OUTER_STRESS,
         0.005, "sphere", 1.5),
    Race("cantilever-tetrahedra, n=2", EXAMPLES / "cantilever-tetrahedra/case.flx", {"parameters.n": 2},
         "tip.displacement-y", calculix.CANTILEVER_DEFLECTION, 3e-4, "cantilever", 4),
    Race("perforated-plate, n=1.5", EXAMPLES / "perforated-plate/case.flx", {"parameters.n": 1.5},
         "rim.displacement-y", calculix.PLATE_RIM_DISPLACEMENT[20], 0.015, "plate", 2),
    Race("cylinder drag", HERE / "cases/cylinder.flx", {}, "cylinder.force-x", 0.01115907, 5e-4,
         "cylinder", 2),
]


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def figures(costs: list[Cost], expected: float) -> list[str]:
    if not costs:
        return ["not installed", "", ""]
    return [f"{median(cost.cpu for cost in costs):.2f}", f"{median(cost.memory for cost in costs) / 1e6:.0f}",
            f"{costs[0].value / expected - 1:+.2%}"]


def peers() -> bool:
    """Three rounds, in each of which the peer and then Flexure runs."""
    heading("Case", "Cells", "CPU s", "MB", "Error", "Peer", "CPU s", "MB", "Error", "Times as fast")
    passed = True
    for name, (program, run_peer) in PEERS.items():
        races = [race for race in RACES if race.peer == name]
        theirs: list[Cost] = []
        ours: list[list[Cost]] = [[] for _ in races]
        for _ in range(3):
            with tempfile.TemporaryDirectory() as folder:
                theirs += [run_peer(Path(folder))] if shutil.which(program) else []
            for race, costs in zip(races, ours):
                costs.append(solve(race.case, race.settings, race.column))
        for race, costs in zip(races, ours):
            ratio = median(cost.cpu for cost in theirs) / median(cost.cpu for cost in costs) if theirs else 0
            row(race.name, costs[0].summary["cells"], *figures(costs, race.expected), program,
                *figures(theirs, race.expected), f"{ratio:.1f}" if theirs else "")
            passed &= not theirs or ratio >= race.target
            passed &= abs(costs[0].value / race.expected - 1) <= race.tolerance
    return passed


def bandwidth() -> float:
    """Of one core that reads 800 MB, in bytes a second. Its own process keeps this one small."""
    script = "import numpy, timeit; a = numpy.ones(10**8); print(min(timeit.repeat(lambda: a @ a, number=1)))"
    return 8e8 / float(subprocess.check_output([sys.executable, "-c", script]))


def kernels() -> bool:
    peak = bandwidth()
    summary = solve(SPHERE, {"parameters.n": 2}).summary
    total = sum(summary["seconds"].values())
    heading("Kernel", "Share of the run", "GB/s", f"Share of {peak / 1e9:.0f} GB/s")
    for name, cost in summary["kernels"].items():
        rate = cost["bytes"] / cost["seconds"]
        speeds = [f"{rate / 1e9:.1f}", f"{rate / peak:.0%}"] if rate else ["", ""]
        row(name, f"{cost['seconds'] / total:.0%}", *speeds)
    for name in ("mesh", "setup", "write"):
        row(name, f"{summary['seconds'][name] / total:.0%}", "", "")
    return summary["seconds"]["write"] < 0.1 * total


def sphere_row(scheme: str, n: int, ranks: int) -> Cost:
    cost = solve(SPHERE, {"parameters.n": n, **SCHEMES[scheme]}, "outer.von-mises", ranks)
    cells = cost.summary["cells"]
    row(scheme, cells, ranks, f"{cost.wall:.1f}", f"{1e6 * cost.cpu / cells:.0f}", cost.iterations,
        f"{cost.summary['peak-memory-bytes'] / cells / 1e3:.2f}", f"{cost.value / OUTER_STRESS - 1:+.2%}")
    return cost


def sphere_heading() -> None:
    heading("Scheme", "Cells", "Ranks", "Wall s", "CPU us a cell", "Iterations", "kB a cell", "Error")


def growth() -> bool:
    sphere_heading()
    passed = True
    for scheme, most_bytes in (("classic", 3e3), ("quadratic", 10e3)):
        small, middle, large = (sphere_row(scheme, n, 1) for n in (1, 2, 4))
        shared = sphere_row(scheme, 4, 2)
        passed &= large.cpu < 1.4 * 8 * middle.cpu and large.memory < most_bytes * large.summary["cells"]
        passed &= large.wall > 1.6 * shared.wall
        passed &= scheme == "classic" or large.iterations < 1.5 * small.iterations
    return passed


def largest() -> bool:
    sphere_heading()
    return sphere_row("classic", 8, 2).wall < 3600


def ranks() -> bool:
    """The first step of the sphere, with messages as PETSc counts them."""
    heading("Ranks", "Iterations", "Change of the stress", "Messages a rank and iteration", "kB a message",
            "PETSc's reductions an iteration")
    costs = []
    for count in (1, 4, 16, 64):
        cost = solve(SPHERE, {"parameters.n": 2, "time.end": 1}, "outer.von-mises", count, "-log_view")
        costs.append(cost)
        messages, length, reductions = (
            float(re.findall(rf"MPI {name}:\s+(\S+)", cost.output)[0])
            for name in (r"Msg Count", r"Msg Len \(bytes\)", "Reductions")
        )
        row(count, cost.iterations, f"{cost.value / costs[0].value - 1:.0e}",
            f"{messages / cost.iterations:.0f}",
            f"{length / max(messages, 1) / 1e3:.1f}", f"{reductions / cost.iterations:.1f}")
    return all(abs(cost.value / costs[0].value - 1) < 3e-6 and cost.iterations <= 1.5 * costs[0].iterations
               for cost in costs)


def import_mesh(n: float) -> Cost:
    cost = Cost()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        make_mesh(folder, EXAMPLES / "hot-sphere/sphere.geo", n, "-3")
        (folder / "case.flx").write_text("[mesh]\nsource = mesh.msh\n")
        cost.run(folder, PROGRAM, "check", "case.flx", "--json")
    cost.summary = {"cells": int(re.findall(r'"cells" : (\d+)', cost.output)[0])}
    return cost


def sizes() -> bool:
    """What ten times the cells costs, from the power law through two sizes."""
    def at(case: Path) -> Callable[[float], Cost]:
        return lambda n: solve(case, {"parameters.n": n})

    heading("Problem", "Cells", "CPU s", "Cells", "CPU s", "Cost of ten times the cells")
    factors = []
    for name, measure, refinements in (
        ("flow in a duct", at(HERE / "cases/duct.flx"), (1.4, 3)),
        ("punch", at(EXAMPLES / "punch/case.flx"), (0.6, 1.4)),
        ("import of a mesh", import_mesh, (2, 4.4)),
    ):
        small, large = map(measure, refinements)
        cells = large.summary["cells"] / small.summary["cells"]
        factors.append(10 ** log(large.cpu / small.cpu, cells))
        row(name, small.summary["cells"], f"{small.cpu:.1f}", large.summary["cells"], f"{large.cpu:.1f}",
            f"{factors[-1]:.1f}")
    return max(factors) <= 15


PARTS = {part.__name__: part for part in (peers, kernels, growth, ranks, sizes, largest)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default peers")
    names = parser.parse_args().parts or ["peers"]
    if set(names) - set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    return 0 if all([PARTS[name]() for name in names]) else 1


if __name__ == "__main__":
    sys.exit(main())
