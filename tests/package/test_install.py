"""What 'meson install' leaves, after it has been moved to another place."""

import re
import unittest
from xml.etree import ElementTree

from installed import BUILD, HAS_APP, SOURCE, InstalledTest, build_option
from locales import GERMAN

APPLICATION = "org.flexure.Flexure"


class Installation(InstalledTest):
    def commands(self):
        return re.findall(r"^  ([a-z]+) ", self.output("flexure", "--help"), re.MULTILINE)

    def complete(self, *words):
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                  '_flexure "$1" "${@: -1}" "${@: -2:1}"; printf "%s\\n" "${COMPREPLY[@]}"')
        completion = self.prefix / "share/bash-completion/completions/flexure"
        return sorted(self.output("bash", "-c", script, completion, "flexure", *words).splitlines())

    def test_an_example_is_meshed_and_solved(self):
        self.solve_cantilever("beam")

    def test_the_engine_uses_its_own_mesher(self):
        mesher = self.prefix / build_option("libexecdir") / "flexure/flexure-mesher"
        self.addCleanup(mesher.write_bytes, mesher.read_bytes())
        mesher.write_text("#!/bin/sh\necho a stand-in >&2\nexit 1\n")
        self.output("flexure", "new", "tube", "tube")
        self.assertIn("a stand-in", self.attempt("flexure", "check", "tube/case.flx").stderr)

    def test_no_file_leads_back_to_the_build_tree(self):
        for path in self.prefix.rglob("*"):
            self.assertFalse(path.is_symlink(), path)
            for place in (BUILD / "engine", BUILD / "app", SOURCE / "data"):
                self.assertFalse(path.is_file() and bytes(place) in path.read_bytes(), path)

    def test_all_examples_materials_and_pages_are_there(self):
        for original, copy, pattern in (("data", "share/flexure", "*/**/*.flx"),
                                        ("docs", "share/doc/flexure", "*.md")):
            names = [{path.relative_to(folder) for path in folder.glob(pattern)}
                     for folder in (SOURCE / original, self.prefix / copy)]
            self.assertTrue(names[0])
            self.assertEqual(*names)

    def test_the_translation_is_found(self):
        self.assertIn("Aufruf: flexure BEFEHL", self.output("flexure", "--help", **GERMAN))

    def test_the_engine_and_the_mesher_link_no_gtk_or_vtk(self):
        for program in (self.prefix / "bin/flexure", next(self.prefix.rglob("flexure-mesher"))):
            libraries = self.output("ldd", program)
            self.assertIn("libglib", libraries)
            self.assertNotRegex(libraries, "libgtk|libvtk|libadwaita")

    def test_the_man_page_is_well_formed_and_has_every_command_and_option(self):
        page = self.prefix / "share/man/man1/flexure.1"
        self.assertEqual(self.attempt("groff", "-man", "-ww", "-Tutf8", "-z", page).stderr, "")
        parts = re.findall(r"^\.SS flexure (\w+)\n(.*?)(?=^\.S[SH] )", page.read_text().replace("\\-", "-"),
                           re.MULTILINE | re.DOTALL)
        self.assertCountEqual(dict(parts), self.commands(), "bring data/flexure.1 up to date")
        for command, text in parts:
            offered = re.findall(r"^  (?:-., )?(--[a-z-]+)", self.output("flexure", command, "--help"), re.M)
            described = re.findall(r"^\.TP\n.*?(--[a-z-]+)", text, re.MULTILINE)
            self.assertCountEqual(described + ["--help"], offered, "bring data/flexure.1 up to date")

    def test_the_shell_completes_commands_options_examples_and_cases(self):
        (self.home / "my case.flx").touch()
        (self.home / "my notes.txt").touch()
        (self.home / "my folder").mkdir()
        self.assertEqual(self.complete("ch"), ["check"])
        self.assertEqual(self.complete("run", "--ra"), ["--ranks"])
        self.assertEqual(self.complete("check", "a.flx", "--js"), ["--json"])
        self.assertEqual(self.complete("new", "hot-s"), ["hot-sphere"])
        self.assertEqual(self.complete("run", "my"), ["my case.flx", "my folder"])
        self.assertEqual(self.complete("run", "--output", "my"), ["my folder"])

    @unittest.skipUnless(HAS_APP, "built with -Dgui=false")
    def test_the_desktop_file_names_what_is_installed(self):
        share = self.prefix / "share"
        desktop = share / f"applications/{APPLICATION}.desktop"
        self.assertEqual(self.output("desktop-file-validate", desktop), "")
        entry = dict(re.findall(r"^([^=\n]+)=(.*)", desktop.read_text(encoding="utf-8"), re.MULTILINE))
        self.assertIn("Finite-Volumen", entry["Comment[de]"])
        self.assertIn("flexure-gui", self.output(self.prefix / "bin" / entry["Exec"].split()[0], "--version"))
        icon = ElementTree.parse(share / f"icons/hicolor/scalable/apps/{entry['Icon']}.svg")
        self.assertTrue(icon.getroot().tag.endswith("svg"))

        self.output("update-mime-database", share / "mime")
        self.assertIn(f"{entry['MimeType'].rstrip(';')}:*.flx", (share / "mime/globs2").read_text())

    @unittest.skipUnless(HAS_APP, "built with -Dgui=false")
    def test_the_metainfo_is_valid_and_has_this_version(self):
        metainfo = self.prefix / f"share/metainfo/{APPLICATION}.metainfo.xml"
        done = self.attempt("appstreamcli", "validate", "--no-net", metainfo)
        if done.returncode != 0:  # AppStream 1 asks for a home page, and the project has none
            faults = [line.split()[-1] for line in done.stdout.splitlines() if line.startswith(("E:", "W:"))]
            self.assertEqual(faults, ["url-homepage-missing"], done.stdout + done.stderr)
        release = ElementTree.parse(metainfo).find("releases/release")
        self.assertEqual(self.output("flexure", "--version").split(), ["flexure", release.get("version")])
