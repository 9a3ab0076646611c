"""Cohesive cracks against their laws, the balance of energy and beam theory."""

import math
import shutil
import unittest
from pathlib import Path

import numpy as np
from bodies import HEAD, elastic
from engine import SOURCE, EngineTest, Results, flexure

E, STRENGTH, ENERGY = 70e9, 30e6, 300.0
FINAL = 2 * ENERGY / STRENGTH  # the opening at which the bilinear law lets go, m


def work(results: Results, patch: str, axis: str) -> float:
    """Of a support, by the trapezoidal rule."""
    force, travel = ([0, *results.column(f"{patch}.{name}-{axis}")] for name in ("force", "displacement"))
    return float(np.sum(np.diff(travel) * np.add(force[1:], force[:-1])) / 2)


class Bar(EngineTest):
    """1 mm wide, and bonded across its middle. With no Poisson's ratio its stress is uniform."""

    def bar(self, top: str, steps: int, length: float = 2, dimension: int = 2, more: str = "") -> Path:
        body, face = ("Surface", "Curve") if dimension == 2 else ("Volume", "Surface")
        shape, deep = ("Rectangle", "") if dimension == 2 else ("Box", ", 1")
        levels = "".join(
            f'Physical {face}("{name}") = {face} In BoundingBox{{-1, {y} - 1e-3, -1, 2, {y} + 1e-3, 2}};\n'
            for name, y in (("bottom", -length / 2), ("bond", 0), ("top", length / 2))
        )
        script = f"""
            {shape}(1) = {{0, {-length / 2}, 0, 1, {length / 2}{deep}}};
            {shape}(2) = {{0, 0, 0, 1, {length / 2}{deep}}};
            BooleanFragments{{{body}{{1, 2}}; Delete;}}{{}}
            Physical {body}("bar") = {{1, 2}}; Mesh.MeshSizeMax = 0.45;
        """
        return self.case(
            self.write("bar.geo", HEAD, script, levels),
            "unit = mm\n[solid]",
            elastic("bar", E, 0.0),
            f"[cohesive bond]\nstrength = {STRENGTH}\nfracture-energy = {ENERGY}\n{more}",
            f"[boundary bottom]\ndisplacement = (0, 0, 0)\n[boundary top]\n{top}",
            f"[time]\nend = 1\nstep = {1 / steps}\nwrite-every = 1000" if steps else "",
            "[monitor top]\npatches = top\n[monitor crack]\npatches = bond",
        )

    def test_each_law_takes_the_fracture_energy(self) -> None:
        for law, reach in (("bilinear", 1.1), ("exponential", 3), ("trapezoidal", 0.8)):
            with self.subTest(law=law):
                case = self.bar(f"displacement = (0, {reach * FINAL}*t^2)", 50, more=f"law = {law}")
                results = self.solve(case)
                self.assert_close(work(results, "top", "y"), ENERGY * 1e-3, 0.005)
                self.assert_close(results["bond.dissipated-energy"], ENERGY * 1e-3, 0.02)
                self.assert_close(results["bond.crack-area"], 1e-3, 0.02)
                self.assert_close(max(results.column("top.force-y")), STRENGTH * 1e-3, 0.02)
                self.assert_close(results["crack.opening"], reach * FINAL, 0.001)

    def test_unloads_to_the_origin_closes_and_remembers(self) -> None:
        path = f"table(0 0; 0.25 {FINAL / 2}; 0.5 0; 0.625 -1e-6; 0.75 0; 1 {FINAL / 4})"
        for dimension, plane, area in ((3, "strain", 1e-6), (2, "axisymmetric", math.pi * 1e-6)):
            with self.subTest(dimension=dimension):
                case = self.bar(f"displacement-y = {path}", 8, dimension=dimension)
                results = self.solve(case, {"solid.plane": plane})
                stress = 0.5 * STRENGTH / (1 - STRENGTH * 2e-3 / (E * FINAL))
                stresses = {0.25: stress, 0.375: stress / 2, 0.625: -E * 5e-4, 1: stress / 2}
                for time, expected in stresses.items():
                    self.assert_close(results.at(time)["top.force-y"], expected * area, 0.005, str(time))
                self.assertLess(results.at(0.625)["bond.penetration"], 0.005 * 1e-6)
                self.assert_close(results["crack.damage"], 1 - stress / STRENGTH, 0.005)

        part = self.solve(case, {"solid.plane": plane, "time.end": 0.5}, ranks=2)
        done = flexure("run", case, "--output", part.folder, "--resume", "--set", f"solid.plane={plane}")
        self.assertEqual(done.returncode, 0, done.stderr)
        for column in ("top.force-y", "bond.dissipated-energy"):
            self.assert_close(part[column], results[column], 1e-5)

    def test_mixed_modes(self) -> None:
        more = "shear-strength = 50 MPa\nshear-fracture-energy = 900 J/m^2\nmixed-mode-exponent = 1.5"
        for x, y in ((1, 0), (1, 1)):
            with self.subTest(x=x, y=y):
                case = self.bar(f"displacement = (45e-6*{x}*t^2, 45e-6*{y}*t^2)", 60, length=0.2, more=more)
                results = self.solve(case, {"mesh.size": "0.1 mm", "material bar.youngs-modulus": "700 GPa"})
                expected = (300 + 600 * (x * x / (x * x + y * y)) ** 1.5) * 1e-3
                self.assert_close(results["bond.dissipated-energy"], expected, 0.02)
                self.assert_close(work(results, "top", "x") + work(results, "top", "y"), expected, 0.005)

    def test_snaps_back(self) -> None:
        """The bar stores twice what the crack takes, so there is no equilibrium near the peak."""
        length = 2e-3
        modulus = STRENGTH * length / (2 * FINAL)
        case = self.bar(f"displacement = (0, {2.2 * FINAL}*t)", 5)
        results = self.solve(case, {"material bar.youngs-modulus": modulus})
        self.assert_close(results.at(0.8)["top.force-y"], 0.88 * STRENGTH * 1e-3, 0.005)
        self.assertLess(abs(results["top.force-y"]), 1e-6 * STRENGTH * 1e-3)
        self.assert_close(results["bond.dissipated-energy"], ENERGY * 1e-3, 1e-6)

    def test_holds_a_load_below_its_strength_and_not_above(self) -> None:
        results = self.solve(self.bar("traction = (0, 29.5) MPa", 0))
        self.assertEqual(results["bond.crack-area"], 0)
        self.assert_close(results["crack.stress-yy"], 29.5e6, 1e-4)
        self.assert_fails(3, self.bar("traction = (0, 30.5) MPa", 0), "[cohesive bond]", "98.")

    def test_bad_input(self) -> None:
        case = self.bar("displacement = (0, 1e-7)", 0)
        self.assert_fails(
            2, case, '"top"', "inside the mesh", settings={"cohesive bond.patches": "top"}, ranks=2
        )
        self.assert_fails(2, case, "[contact c] already", settings={"contact c.patches": "bond"})
        self.assertEqual(self.solve(case).summary["warnings"], [])
        warning = self.solve(case, {"cohesive bond.fracture-energy": 3}).summary["warnings"][0]
        self.assertIn('"bond" are too coarse', warning)
        self.assertIn(f"{E * 3 / STRENGTH**2 / 3:.2g} m", warning)


class DoubleCantilever(EngineTest):
    @staticmethod
    def beam_theory(opening: float) -> float:
        """The force on the growth branch, where G = (P a)^2 / EI and each end has moved by P a^3 / 3 EI."""
        rigidity = E * 1.5e-3**3 / 12
        return (ENERGY * rigidity) ** 0.75 / math.sqrt(3 * rigidity * opening)

    def test_growth_and_energy(self) -> None:
        settings = {"time.step": 0.04, "time.write-every": 1000, "parameters.n": 0.5}
        results = self.solve(self.example("double-cantilever"), settings)
        self.assert_close(results["load.force-y"], self.beam_theory(2.5e-3), 0.03)
        lost = 2 * work(results, "load", "y") - results["load.force-y"] * 2.5e-3
        self.assert_close(lost, ENERGY * results["bond.crack-area"], 0.003)
        self.assert_close(lost, results["bond.dissipated-energy"], 0.003)

    def test_force_on_the_mesh_of_the_example(self) -> None:
        """The crack only grows, so its last state does not depend on the steps."""
        results = self.solve(self.example("double-cantilever"), {"time.step": 1})
        self.assert_close(results["load.force-y"], self.beam_theory(2.5e-3), 0.008)

    def test_in_one_step_on_two_ranks(self) -> None:
        results = self.solve(
            self.example("double-cantilever"), {"time.step": 1, "parameters.n": 0.5}, ranks=2
        )
        self.assert_close(results["load.force-y"], self.beam_theory(2.5e-3), 0.03)


class StoredHistory(EngineTest):
    def test_format_1_of_friction_and_damage_opens(self) -> None:
        sample = shutil.copytree(SOURCE / "tests/verification/samples/seams-1", self.folder / "sample")
        done = flexure("run", sample / "case.flx", "--resume", "--output", sample / "stored")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn("no checkpoint", done.stderr)
        resumed, whole = Results(sample / "stored"), self.solve(sample / "case.flx")
        for column in ("top.force-y", "bond.crack-area", "wall.contact-force-y", "wall.dissipated-energy"):
            self.assertNotEqual(whole[column], 0)
            self.assert_close(resumed[column], whole[column], 1e-3, column)


if __name__ == "__main__":
    unittest.main()
