"""Meshes a geometry for CalculiX, runs one of our inputs in peer-inputs on it, and reads what it writes."""

import re
import shutil
import subprocess
from collections import defaultdict
from math import dist, sqrt
from pathlib import Path

from measure import HERE, Cost

# By the number of an element's nodes: their places in Gmsh's list, and the corners of CalculiX's faces.
ORDERS = {
    8: list(range(8)),
    10: [*range(8), 9, 8],
    20: [*range(8), 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15],
}
FACES: dict[int, list[tuple[int, ...]]] = {
    8: [(0, 1), (1, 2), (2, 3), (3, 0)],
    10: [(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)],
    20: [(0, 1, 2, 3), (4, 7, 6, 5), (0, 4, 5, 1), (1, 5, 6, 2), (2, 6, 7, 3), (3, 7, 4, 0)],
}
# By the number of a quadratic face's nodes: the part of an even load that each takes.
WEIGHTS = {3: [1 / 6, 1 / 6, 2 / 3], 6: [0.0] * 3 + [1 / 3] * 3, 8: [-1 / 12] * 4 + [1 / 3] * 4}

Field = dict[str, list[float]]  # by node


def prepare(folder: Path, *command: object) -> None:
    subprocess.run(list(map(str, command)), cwd=folder, check=True, capture_output=True)


def make_mesh(folder: Path, geometry: Path, n: float, *options: object) -> None:
    prepare(folder, "gmsh", geometry, "-setnumber", "n", n, *options, "-format", "msh2", "-o", "mesh.msh")


class Deck:
    """Writes mesh.inp: quadratic elements, the set ALL and a set for each region, and for each patch a set of
    nodes and the surface PATCH-FACES."""

    def __init__(self, folder: Path, geometry: Path, n: float, dimension: int, element: str) -> None:
        make_mesh(folder, geometry, n, f"-{dimension}", "-order", 2,
                  "-setnumber", "Mesh.SecondOrderIncomplete", 1)
        parts = dict(re.findall(r"(?s)\$(\w+)\n\d+\n(.*?)\$End", (folder / "mesh.msh").read_text()))
        rows = {name: [line.split() for line in text.splitlines()] for name, text in parts.items()}
        groups = {tag: (int(size), name.strip('"')) for size, tag, name in rows["PhysicalNames"]}
        self.folder = folder
        self.points = {node: [round(float(x), 12) for x in place] for node, *place in rows["Nodes"]}
        self.patches: dict[str, list[list[str]]] = defaultdict(list)
        self.elements: list[tuple[str, list[str]]] = []
        for row in rows["Elements"]:
            (size, name), nodes = groups[row[3]], row[5:]
            if size < dimension:
                self.patches[name].append(nodes)
            else:
                self.elements.append((name, [nodes[i] for i in ORDERS[len(nodes)]]))
        nodes = [",".join(map(str, [node, *place])) for node, place in self.points.items()]
        self.write("mesh", ["*NODE", *nodes, *self._element_cards(element), *self._patch_cards()])

    def _element_cards(self, element: str) -> list[str]:
        lines = [f"*ELEMENT, TYPE={element}, ELSET=ALL"]
        regions = defaultdict(list)
        for number, (region, nodes) in enumerate(self.elements, 1):
            regions[region].append(str(number))
            rest = ",\n" + ",".join(nodes[15:]) if nodes[15:] else ""  # a line holds 16 numbers
            lines.append(",".join([str(number), *nodes[:15]]) + rest)
        for region, numbers in regions.items():
            lines += [f"*ELSET, ELSET={region}", *numbers]
        return lines

    def _patch_cards(self) -> list[str]:
        labels = {
            frozenset(nodes[i] for i in corners): f"{number},S{side}"
            for number, (_, nodes) in enumerate(self.elements, 1)
            for side, corners in enumerate(FACES[len(nodes)], 1)
        }
        lines = []
        for name, faces in self.patches.items():
            lines += [f"*NSET, NSET={name}", *sorted({node for face in faces for node in face})]
            lines.append(f"*SURFACE, NAME={name}-faces")
            lines += [labels[frozenset(face[:(len(face) + 1) // 2])] for face in faces]
        return lines

    def write(self, name: str, lines: list[str]) -> None:
        (self.folder / f"{name}.inp").write_text("\n".join(lines) + "\n")

    def shares(self, patch: str) -> dict[str, float]:
        """The part of an even load that each node takes, on straight lines, triangles or parallelograms."""
        parts: dict[str, float] = defaultdict(float)
        for face in self.patches[patch]:
            a, b, c = (dist(self.points[face[i]], self.points[face[(i + 1) % 3]]) for i in range(3))
            size = a if len(face) == 3 else sqrt((a + b + c) * (a + b - c) * (b + c - a) * (c + a - b))
            for node, weight in zip(face, WEIGHTS[len(face)]):
                parts[node] += weight * size
        return {node: part / sum(parts.values()) for node, part in parts.items()}

    def load(self, patch: str, axis: int, force: float) -> None:
        """Writes loads.inp."""
        shares = self.shares(patch).items()
        self.write("loads", [f"{node},{axis},{force * share:.10g}" for node, share in shares])

    def node(self, patch: str, *place: float) -> str:
        (found,) = {n for face in self.patches[patch] for n in face if dist(self.points[n], place) < 1e-6}
        return found

    def solve(self, job: str) -> Cost:
        shutil.copy(HERE / f"peer-inputs/{job}.inp", self.folder / "job.inp")
        cost = Cost()
        cost.run(self.folder, "ccx", "job")
        if "*ERROR" in cost.output:
            raise RuntimeError(f"ccx failed on {job}:\n{cost.output[-1500:]}")
        return cost

    def printed(self) -> str:
        return (self.folder / "job.dat").read_text()

    def displacements(self) -> dict[float, Field]:
        """Those of *NODE PRINT, by time."""
        blocks = re.findall(r"displacements .* time +(\S+)\n\n((?: +\d.*\n)+)", self.printed())
        return {
            float(time): {node: list(map(float, u)) for node, *u in map(str.split, rows.splitlines())}
            for time, rows in blocks
        }

    def stresses(self) -> Field:
        """The last of *EL FILE, at the nodes: xx, yy, zz, xy, yz, zx."""
        block = (self.folder / "job.frd").read_text().rsplit(" -4  STRESS", 1)[1].split("\n -3")[0]
        rows = (row for row in block.splitlines() if row.startswith(" -1"))
        return {row[3:13].strip(): [float(row[i:i + 12]) for i in range(13, 85, 12)] for row in rows}
