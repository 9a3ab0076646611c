"""The rules of docs/architecture.md, tried on the sources and on the objects that were built from them."""

import graphlib
import json
import os
import re
import subprocess
import unittest
from collections import defaultdict
from pathlib import Path

SOURCE = Path(os.environ["FLEXURE_SOURCE_DIR"])
BUILD = Path(os.environ["FLEXURE_BUILD_DIR"])

# Each folder uses only those before it. The app's own files, which make the window, come last.
LAYERS = [
    *(f"engine/{name}" for name in ("base", "case")),
    *(f"engine/mesh/{name}" for name in ("core", "search", "import", "edit", "parallel")),
    "engine/mesh",
    *(f"engine/{name}" for name in ("solvers", "discretisation", "model", "physics", "output", "driver")),
    *(f"engine/{name}" for name in ("post", "cli", "mesher")),
    *(f"app/{name}" for name in ("document", "client", "scene", "widgets", "pages")),
    "app",
]
FORBIDDEN = {
    "engine/solvers": ("engine/case/", "engine/mesh/"),
    "engine/mesher": ("engine/solvers/", "engine/discretisation/", "engine/physics/", "engine/driver/"),
}
SCHEMES = ("finite_volume", "classic", "quadratic", "finite_element")
# The mesher stands in for these, for Gmsh's sake. Other files that name them mean the C library's.
INTERPOSED = ("fopen", "fopen64")

TEXTS = {
    path.relative_to(SOURCE).as_posix(): path.read_text(encoding="utf-8")
    for top in ("engine", "app")
    for path in sorted((SOURCE / top).rglob("*"))
    if path.suffix in (".c", ".h", ".cpp", ".hpp")
}
PHYSICS = re.findall(r"^PHYSICS\((\w+)\)", TEXTS["engine/physics/list.h"], re.M)


def layer(name):
    return max((folder for folder in LAYERS if name.startswith(folder + "/")), key=len)


def includes():
    for name, text in TEXTS.items():
        for header in re.findall(r'^#include "([^"]+)"', text, re.M):
            found = [
                f"{top}/{header}" for top in (name.split("/")[0], "engine") if f"{top}/{header}" in TEXTS
            ]
            if found:
                yield name, found[0]


def calls():
    """Pairs of source files, of which the first refers to a symbol of the second."""
    defined, wanted = {}, []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        source = (BUILD / entry["file"]).resolve()
        name = source.relative_to(SOURCE).as_posix() if source.is_relative_to(SOURCE) else ""
        if name not in TEXTS or not entry["output"].startswith(("engine/", "app/")):
            continue
        listing = subprocess.check_output(["nm", "--extern-only", "--portability", BUILD / entry["output"]])
        for symbol, kind, *_ in map(str.split, listing.decode().splitlines()):
            if kind == "U":
                wanted.append((name, symbol))
            elif kind in "TDRBi" and symbol not in INTERPOSED:
                defined.setdefault(symbol, []).append(name)
    return {
        (name, min(defined[symbol], key=lambda other: layer(other) != layer(name)))
        for name, symbol in wanted
        if symbol in defined
    }


def code(text):
    return re.sub(r"/\*.*?\*/", "", text, flags=re.S)


def physics_of(name):
    return next((physics for physics in PHYSICS if name.startswith(f"engine/physics/{physics}/")), None)


class Structure(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.calls = calls()
        cls.uses = sorted(cls.calls | set(includes()))

    def assert_no_use(self, is_wrong):
        self.assertGreater(len(self.uses), 1000)
        self.assertEqual([f"{user} uses {used}" for user, used in self.uses if is_wrong(user, used)], [])

    def test_each_folder_uses_only_those_before_it(self):
        self.assert_no_use(
            lambda user, used: LAYERS.index(layer(used)) > LAYERS.index(layer(user))
            or used.startswith(FORBIDDEN.get(layer(user), ()))
        )

    def test_the_layout_has_no_other_folders(self):
        for top in ("engine", "app"):
            found = {f"{top}/{path.name}" for path in (SOURCE / top).iterdir() if path.is_dir()}
            self.assertLessEqual(found, set(LAYERS))

    def test_no_files_call_each_other_in_a_circle(self):
        graph = defaultdict(set)
        for user, used in self.calls:
            graph[user].add(used)
        self.assertGreater(len(graph), 100)
        graphlib.TopologicalSorter(graph).prepare()

    def test_only_couplings_and_the_list_reach_into_a_physics(self):
        allowed = ("engine/physics/couplings/", "engine/physics/kinds.c", "engine/physics/types.c")
        self.assert_no_use(
            lambda user, used: physics_of(used) not in (None, physics_of(user))
            and not user.startswith(allowed)
        )

    def test_nothing_else_names_a_physics(self):
        """Fields and choices may be called as a physics is; a section may not be asked for by that name."""
        kinds = {physics: TEXTS[f"engine/physics/{physics}/kind.c"] for physics in PHYSICS}
        sections = {
            physics: re.search(r'\.section =\s*\{\s*\.name = "([^"]+)"', text)[1]
            for physics, text in kinds.items()
        }
        other_meanings = {
            ("engine/mesh/keys.c", "solid"),  # a purpose of the mesh
            ("engine/mesh/import/format.c", "solid"),  # the first word of an STL file
            ("engine/mesh/import/stl.c", "solid"),
            ("engine/output/array_names.h", "fluid"),  # the array that tells the media apart
            ("engine/physics/solid/kind.c", "pore-pressure"),  # the field
            ("engine/physics/solid/solid.c", "pore-pressure"),
        }
        found = [
            (name, section)
            for name, text in TEXTS.items()
            for physics, section in sections.items()
            if f'"{section}"' in code(text)
            and physics_of(name) != physics
            and not name.startswith("engine/physics/couplings/")
            and (name, section) not in other_meanings
        ]
        self.assertEqual(found, [])

    def test_a_physics_sees_a_space_and_not_its_scheme(self):
        """The flow is a finite volume method with operators of its own."""
        insides = tuple(f"engine/discretisation/{scheme}/" for scheme in SCHEMES)
        self.assert_no_use(
            lambda user, used: used.startswith(insides)
            and not user.startswith((*insides, "engine/discretisation/spaces.c"))
            and not (physics_of(user) == "fluid" and used.startswith(insides[0]))
        )

    def test_a_type_name_has_one_meaning(self):
        homes = defaultdict(set)
        for name, text in TEXTS.items():
            if name.endswith((".h", ".hpp")):
                for found in re.finditer(r"^\} (\w+);|^struct (\w+) \{", text, re.M):
                    homes[found[1] or found[2]].add(name)
        self.assertGreater(len(homes), 100)
        self.assertEqual({name: files for name, files in homes.items() if len(files) > 1}, {})

    def test_a_condition_is_one_file_and_one_line(self):
        """No other file has its key as a string, but for the conditions that conflict with it."""
        self.assertEqual(
            [
                name
                for name, text in TEXTS.items()
                if re.search(r"spring-stiffness|(\(|solid_)spring_stiffness", code(text))
            ],
            [f"engine/physics/solid/conditions/{name}" for name in ("list.h", "spring_stiffness.c")],
        )
