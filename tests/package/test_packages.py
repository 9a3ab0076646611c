"""The Debian package, unpacked but not installed; the Flatpak manifest, not built; the conda file."""

import json
import re
import shutil
import subprocess
import tempfile
import unittest

from installed import BUILD, HAS_APP, SOURCE, InstalledTest, build_option


def libraries_of_the_build():
    scripts = "".join(
        path.read_text() for part in ("engine", "app") for path in (SOURCE / part).rglob("meson.build")
    )
    return {name.lower() for name in re.findall(r"\b(?:dependency|find_library)\('([\w.-]+)'", scripts)}


@unittest.skipUnless(
    shutil.which("dpkg-shlibdeps") and not build_option("vtk_prefix"), "not built on Debian's libraries"
)
class DebianPackage(InstalledTest):
    @classmethod
    def install(cls, root):
        cls.package = subprocess.check_output(
            [SOURCE / "data/debian/build-package", BUILD, cls.home], text=True
        ).strip()
        subprocess.run(["dpkg-deb", "--extract", cls.package, root], check=True)

    def test_its_engine_solves(self):
        self.solve_cantilever("beam")

    def test_it_depends_on_run_time_packages_that_exist(self):
        depends = self.output("dpkg-deb", "--field", self.package, "Depends")
        names = [item.split()[0] for item in depends.split(",")]
        needed = ["libpetsc", "libgmsh", "libudunits2", "openmpi-bin"]
        for name in needed + (["libgtk-4", "libvtk", "libgl1-mesa-dri"] if HAS_APP else []):
            self.assertTrue(any(found.startswith(name) for found in names), f"{name} is not in {depends}")
        self.assertEqual([name for name in names if name.endswith("-dev")], [])
        certain = [item.split()[0] for item in depends.split(",") if "|" not in item]
        self.output("dpkg-query", "--show", *certain)


@unittest.skipUnless(shutil.which("flatpak-builder"), "flatpak-builder is not installed")
class FlatpakManifest(unittest.TestCase):
    def setUp(self):
        with tempfile.TemporaryDirectory() as folder:
            self.parsed = subprocess.run(
                ["flatpak-builder", "--show-manifest", SOURCE / "flatpak/org.flexure.Flexure.yml"],
                cwd=folder,
                capture_output=True,
                text=True,
                check=True,
            )
        self.manifest = json.loads(self.parsed.stdout)

    def test_flatpak_builder_knows_every_property(self):
        self.assertEqual(self.parsed.stderr, "")

    def test_every_download_is_pinned(self):
        *libraries, flexure = self.manifest["modules"]
        self.assertEqual([source["type"] for source in flexure["sources"]], ["dir"])
        sources = [source for library in libraries for source in library["sources"]]
        self.assertGreater(len(sources), 10)
        for source in sources:
            self.assertRegex(source["url"], r"^https://.*\d+[._]\d+")
            self.assertRegex(source["sha256"], r"^[0-9a-f]{64}$")

    def test_every_library_that_the_build_asks_for_is_a_module_or_in_the_runtime(self):
        in_runtime = {
            "m",
            "dl",
            "gio-2.0",
            "json-glib-1.0",
            "zlib",
            "liblz4",
            "liblzma",
            "cairo",
            "epoxy",
            "gtk4",
            "libadwaita-1",
            "gtksourceview-5",
        }
        module_of = {"ompi-c": "openmpi", "mpi": "openmpi", "udunits2": "udunits"}
        wanted = {module_of.get(name, name) for name in libraries_of_the_build()}
        self.assertIn("petsc", wanted)
        self.assertEqual(wanted - in_runtime - {module["name"] for module in self.manifest["modules"]}, set())

    def options_of(self, name):
        (module,) = [module for module in self.manifest["modules"] if module["name"] == name]
        return dict(option[2:].split("=") for option in module["config-opts"] if option.startswith("-D"))

    def test_vtk_has_just_the_modules_that_the_app_links(self):
        listed = re.search(r"vtk_modules = \[(.*?)\]", (SOURCE / "app/meson.build").read_text(), re.S)[1]
        linked = set(re.findall(r"'(\w+)'", listed)) - {"sys"}  # CommonCore brings it
        enabled = {
            name.removeprefix("VTK_MODULE_ENABLE_VTK_")
            for name, value in self.options_of("vtk").items()
            if name.startswith("VTK_MODULE_ENABLE_") and value == "YES"
        }
        self.assertIn("RenderingOpenGL2", linked)
        self.assertEqual(enabled, linked)

    def test_its_options_are_mesons_and_build_the_app(self):
        declared = dict(
            re.findall(r"option\('(\w+)'.*?value: (\S+),", (SOURCE / "meson_options.txt").read_text())
        )
        given = self.options_of("flexure")
        self.assertEqual(set(given) - set(declared), set())
        self.assertEqual((declared | given)["gui"], "true")
        self.assertIn(f"executable('{self.manifest['command']}'", (SOURCE / "app/meson.build").read_text())

    def test_it_copies_none_of_the_folders_that_run_builds_in(self):
        folders = set(re.findall(r"\$root/(build[\w-]*)", (SOURCE / "run").read_text()))
        self.assertIn("build", folders)
        self.assertEqual(folders - set(self.manifest["modules"][-1]["sources"][0]["skip"]), set())

    def test_the_app_gets_no_network(self):
        self.assertNotIn("--share=network", self.manifest["finish-args"])


class CondaEnvironment(unittest.TestCase):
    def test_it_has_every_library_that_the_build_asks_for(self):
        package_of = {
            "m": "c-compiler",
            "dl": "c-compiler",
            "gio-2.0": "glib",
            "json-glib-1.0": "json-glib",
            "liblz4": "lz4-c",
            "liblzma": "liblzma-devel",
            "ompi-c": "openmpi",
            "mpi": "openmpi",
            "udunits": "udunits2",
            "cairo": "gtk4",
            "libadwaita-1": "libadwaita",
            "gtksourceview-5": "gtksourceview",
            "vtk": "vtk-base",
        }
        listed = re.findall(r"^  - ([\w-]+)", (SOURCE / "data/conda/environment.yml").read_text(), re.M)
        self.assertEqual(
            {package_of.get(name, name) for name in libraries_of_the_build()} - set(listed), set()
        )
