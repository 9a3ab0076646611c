"""Writes small meshes and shapes in the formats of other programs."""

import itertools
from collections.abc import Callable
from pathlib import Path

Point = tuple[float, float, float]
SIDES = ("i0", "i1", "j0", "j1", "k0", "k1")


def write_foam(
    folder: Path, counts: tuple[int, int], place: Callable[[float, float, int], Point], types: dict[str, str]
) -> Path:
    """One layer of hexahedra. `place` maps the unit square and the side, 0 or 1, and must keep handedness.
    Points that coincide are merged. The patches are SIDES, of type `patch` unless `types` has another."""
    points: dict[Point, int] = {}
    seen: dict[frozenset, tuple[list[int], int, str]] = {}
    inner = []
    loops = ("000 001 011 010", "100 110 111 101", "000 100 101 001", "010 011 111 110", "000 010 110 100")
    for cell, (i, j) in enumerate(itertools.product(range(counts[0]), range(counts[1]))):
        for side, loop in zip(SIDES, loops + ("001 101 111 011",)):
            corners = [[int(digit) for digit in corner] for corner in loop.split()]
            places = [place((i + a) / counts[0], (j + b) / counts[1], c) for a, b, c in corners]
            face = list(dict.fromkeys(points.setdefault(x, len(points)) for x in places))
            if frozenset(face) in seen:
                inner.append((*seen.pop(frozenset(face))[:2], cell))
            elif len(face) > 2:
                seen[frozenset(face)] = (face, cell, side)
    faces = [(face, owner) for face, owner, _ in inner]
    patches = []
    for side in SIDES:
        own = [(face, owner) for face, owner, name in seen.values() if name == side]
        kind = types.get(side, "patch")
        patches.append(f"{side} {{ type {kind}; nFaces {len(own)}; startFace {len(faces)}; }}")
        faces += own
    lists = {
        "points": ["({:.6g} {:.6g} {:.6g})".format(*x) for x in points],
        "faces": [f"{len(face)}({' '.join(map(str, face))})" for face, _ in faces],
        "owner": [str(owner) for _, owner in faces],
        "neighbour": [str(cell) for _, _, cell in inner],
        "boundary": patches,
    }
    folder.mkdir(exist_ok=True)
    for name, items in lists.items():
        (folder / name).write_text(f"FoamFile {{ format ascii; }}\n{len(items)}\n(\n{' '.join(items)}\n)\n")
    return folder


def fluent_channel(columns: int, rows: int, types: dict[str, str], middle: str = "interior") -> str:
    """The rectangle 2 by 1, with the zones left, right, bottom, top and middle, which is at x = 1."""
    zones: dict[str, list[str]] = {
        name: [] for name in ("left", "right", "bottom", "top", "middle", "inside")
    }

    def add(zone: str, ends: list[tuple[int, int]], cells: list[tuple[int, int]]) -> None:
        numbers = [1 + i * (rows + 1) + j for i, j in ends]
        numbers += [1 + i * rows + j if 0 <= i < columns and 0 <= j < rows else 0 for i, j in cells]
        zones[zone].append(" ".join(f"{number:x}" for number in numbers))

    for i, j in itertools.product(range(columns + 1), range(rows)):
        zone = {0: "left", columns // 2: "middle", columns: "right"}.get(i, "inside")
        add(zone, [(i, j), (i, j + 1)], [(i - 1, j), (i, j)])
    for i, j in itertools.product(range(columns), range(rows + 1)):
        add({0: "bottom", rows: "top"}.get(j, "inside"), [(i, j), (i + 1, j)], [(i, j), (i, j - 1)])
    nodes = [f"{2 * i / columns} {j / rows}" for i in range(columns + 1) for j in range(rows + 1)]
    text = f"(2 2)\n(10 (1 1 {len(nodes):x} 1 2)({' '.join(nodes)}))\n"
    first = 1
    for number, (name, faces) in enumerate(zones.items(), 3):
        kind = (types | {"middle": middle, "inside": "interior"}).get(name, "wall")
        code = 2 if kind == "interior" else 3
        text += f"(13 ({number:x} {first:x} {first + len(faces) - 1:x} {code} 2)({' '.join(faces)}))\n"
        text += f"(45 ({number} {kind} {name})())\n"
        first += len(faces)
    return text


def cube_faces(low: float, high: float, shift: float = 0.0) -> list[list[Point]]:
    """The control points of six bilinear patches. The shift is along x."""
    corners = [(x + shift, y, z) for x, y, z in itertools.product((low, high), repeat=3)]
    return [
        [corner for k, corner in enumerate(corners) if (k >> axis) & 1 == side]
        for axis in range(3)
        for side in range(2)
    ]


def iges_text(faces: list[list[Point]], scale: str = "1.", unit: str = "2,2HMM") -> str:
    """Loose B-spline surfaces."""
    settings = (
        f",,3Ha,b,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,{scale},{unit},1,0.01,15H20200101.000000,1E-7,100.,,,11,0;"
    )
    sections: dict[str, list[str]] = {"S": [""], "G": [settings[:72], settings[72:]], "D": [], "P": []}
    for face in faces:
        entry = len(sections["D"]) + 1
        rows = ["128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,"]
        rows += ["{:f},{:f},{:f},".format(*point) for point in face] + ["0.,1.,0.,1.;"]
        sections["D"] += [
            "".join(f"{field:8}" for field in (128, len(sections["P"]) + 1, 0, 0, 0, 0, 0, 0)) + "00000000",
            "".join(f"{field:8}" for field in (128, 0, 0, len(rows), 0)),
        ]
        sections["P"] += [f"{row:64}{entry:8}" for row in rows]
    sections["T"] = ["".join(f"{mark}{len(rows):7}" for mark, rows in sections.items())]
    return "".join(
        f"{row:72}{mark}{k:7}\n" for mark, rows in sections.items() for k, row in enumerate(rows, 1)
    )
