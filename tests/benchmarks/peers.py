"""OpenFOAM (v1912) and CalculiX (2.20) on the benchmark problems. Meshing and conversion are not timed."""

import os
import re
import shutil
from array import array
from collections.abc import Callable
from pathlib import Path

from deck import Deck, make_mesh, prepare
from measure import EXAMPLES, HERE, Cost

os.environ.setdefault("WM_PROJECT_DIR", "/usr/share/openfoam")


def foam_case(folder: Path, name: str, geometry: Path, patch_types: dict[str, str]) -> None:
    shutil.copytree(HERE / "peer-inputs" / name, folder, dirs_exist_ok=True)
    make_mesh(folder, geometry, 2, "-3")
    prepare(folder, "gmshToFoam", "mesh.msh")
    for patch, kind in patch_types.items():
        prepare(folder, "foamDictionary", "constant/polyMesh/boundary",
                "-entry", f"entry0.{patch}.type", "-set", kind)
    prepare(folder, "renumberMesh", "-overwrite")


def foam_sphere(folder: Path) -> Cost:
    """solidDisplacementFoam's pressure is constant, so it is started again for each step."""
    cuts = {f"cut-{axis}": "symmetryPlane" for axis in "xyz"}
    foam_case(folder, "hot-sphere", EXAMPLES / "hot-sphere/sphere.geo", cuts)
    cost = Cost()
    for step in range(5):
        field = folder / f"{step}/D"
        loaded = rb"(pressure\s+uniform )[1-9][^;]*"
        field.write_bytes(re.sub(loaded, rb"\g<1>%.1f" % (2e5 * (step + 1)), field.read_bytes()))
        prepare(folder, "foamDictionary", "system/controlDict", "-entry", "endTime", "-set", step + 1)
        cost.run(folder, "solidDisplacementFoam")
    stresses = (folder / "5/sigmaEq").read_bytes()
    header = list(re.finditer(rb"\n    outer\n[^(]*?(\d+)\s*\(", stresses))[-1]
    values = array("d", stresses[header.end():][:8 * int(header[1])])
    cost.value = sum(values) / len(values)  # the stress is the same all round
    return cost


def foam_cylinder(folder: Path) -> Cost:
    foam_case(folder, "cylinder", HERE / "peer-inputs/cylinder/slab.geo",
              {"ends": "empty", "walls": "wall", "cylinder": "wall"})
    cost = Cost()
    cost.run(folder, "simpleFoam")
    cost.value = float(re.findall(r"forces\s+Total\s*: \((\S+)", cost.output)[-1]) / 0.01
    return cost


def calculix_cantilever(folder: Path) -> Cost:
    deck = Deck(folder, EXAMPLES / "cantilever-tetrahedra/beam.geo", 2, 3, "C3D10")
    deck.load("tip", 2, -100)
    cost = deck.solve("cantilever")
    moved = deck.displacements()[1]
    cost.value = 1e-3 * sum(share * moved[node][1] for node, share in deck.shares("tip").items())
    return cost


def calculix_plate(folder: Path) -> Cost:
    deck = Deck(folder, EXAMPLES / "perforated-plate/plate.geo", 0.6, 2, "CPE8R")
    deck.load("right", 1, 1336.5)
    cost = deck.solve("plate")
    cost.value = 1e-3 * deck.displacements()[20][deck.node("left", 0, 5, 0)][1]
    return cost


# With the program that each needs. A child's peak memory starts at its parent's, so the large deck is last.
PEERS: dict[str, tuple[str, Callable[[Path], Cost]]] = {
    "sphere": ("solidDisplacementFoam", foam_sphere),
    "cylinder": ("simpleFoam", foam_cylinder),
    "plate": ("ccx", calculix_plate),
    "cantilever": ("ccx", calculix_cantilever),
}
