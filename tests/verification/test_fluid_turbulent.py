"""Turbulent flow against the correlations for channels and pipes."""

import math
import unittest

import numpy as np

from blocks import block
from engine import EngineTest
from flows import boundary, fluid, monitor, stretched

REYNOLDS = 1e5  # on the mean speed and the whole height or diameter
DEAN = 0.073 * REYNOLDS**-0.25


def graded(first, count):
    """Maps 0 to 1 on the half height of 0.5, with the first cell as given."""
    ratio = next(r for r in np.arange(1.001, 2, 0.001) if first * (r**count - 1) / (r - 1) >= 0.5)
    return lambda unit: 0.5 * (ratio ** (unit * count) - 1) / (ratio**count - 1)


class Channel(EngineTest):
    def half_channel(self, model, y_plus, count):
        """150 heights long; the friction is read where the flow has developed."""
        height = graded(2 * y_plus / (REYNOLDS * math.sqrt(DEAN / 2)), count)
        mesh = block(
            self.folder,
            "quadrilaterals",
            (30, count),
            mapping=lambda unit: np.array([150 * unit[0], height(unit[1])]),
        )
        return self.case(
            mesh,
            fluid(1 / REYNOLDS, keys=f"turbulence = {model}"),
            boundary("x0", "flow-rate = 0.5", "turbulence-intensity = 0.05", "turbulence-length = 0.07"),
            boundary("x1", "pressure = 0"),
            boundary("y1", "symmetry = true"),
            "[monitor wall]\npoint = (132.5, 0)",
        )

    def test_friction_follows_deans_correlation(self):
        for model, y_plus, count, tolerance in (
            ("k-omega-sst", 1, 48, 0.05),
            ("k-omega-sst", 10, 24, 0.05),
            ("k-omega-sst", 40, 14, 0.04),
            ("k-epsilon", 40, 14, 0.035),
        ):
            with self.subTest(model=model, y_plus=y_plus):
                results = self.solve(self.half_channel(model, y_plus, count))
                self.assert_close(results["wall.y-plus"], y_plus, 0.1)
                self.assert_close(2 * results["wall.wall-shear-x"], DEAN, tolerance)
                warnings = results.summary["warnings"]
                self.assertEqual(["15% out" in text for text in warnings], [True] * (y_plus == 10))

    def test_friction_on_triangles_and_tetrahedra(self):
        """Prandtl's law."""
        triangles = "Rectangle(1) = {0, 0, 0, 0.5, 40};"
        tetrahedra = "Cylinder(1) = {0, 0, 0, 0, 40, 0, 0.5, Pi/2};"
        mirrors = "[patch cuts]\nwhere = abs(x) < 1e-6 || abs(z) < 1e-6\n[boundary cuts]\nsymmetry = true"
        for shape, size, model, keys, sections, ranks, tolerance in (
            (triangles, 0.14, "k-epsilon", "plane = axisymmetric", "", 1, 0.08),
            (triangles, 0.14, "k-omega-sst", "plane = axisymmetric", "", 2, 0.1),
            (tetrahedra, 0.14, "k-omega-sst", "", mirrors, 1, 0.1),
            (tetrahedra, 0.125, "k-omega-sst", "", mirrors, 1, 0.025),
        ):
            with self.subTest(shape=shape, size=size, model=model):
                results = self.solve(
                    self.case(
                        self.write("pipe.geo", 'SetFactory("OpenCASCADE");', shape),
                        f"size = {size}",
                        fluid(1 / REYNOLDS, keys=f"turbulence = {model}\n{keys}"),
                        "[patch in]\nwhere = y < 1e-6\n[patch out]\nwhere = y > 39.9999",
                        boundary("in", "velocity = (0, 1, 0)", "turbulence-length = 0.07"),
                        boundary("out", "pressure = 0"),
                        "[monitor a]\npoint = (0, 28, 0)\n[monitor b]\npoint = (0, 38, 0)",
                        sections,
                    ),
                    ranks=ranks,
                )
                self.assert_close((results["a.pressure"] - results["b.pressure"]) / 5, 0.01799, tolerance)

    def test_algorithms_and_ranks_agree(self):
        case = self.half_channel("k-omega-sst", 40, 14)
        expected = self.solve(case)["wall.wall-shear-x"]
        march = {"time.end": 300, "time.step": 10, "time.write-every": 999}
        for settings, ranks in (
            ({}, 2),
            ({"fluid.algorithm": "simple"}, 1),
            (march, 1),
            ({**march, "time.max-courant": 0.2}, 1),
        ):
            with self.subTest(settings=settings):
                self.assert_close(self.solve(case, settings, ranks)["wall.wall-shear-x"], expected, 1e-3)

    def test_k_epsilon_warns_of_thin_wall_cells(self):
        self.assertIn(
            "too low for the wall functions",
            self.solve(self.half_channel("k-epsilon", 3, 24)).summary["warnings"][0],
        )

    def test_a_pressure_drop_drives_the_flow_of_prandtls_pipe_law(self):
        """At a Reynolds number of 1e5, 1 / sqrt(f) = 2 log10(Re sqrt(f)) - 0.8 gives f = 0.01799."""
        results = self.solve(
            self.case(
                block(self.folder, "quadrilaterals", (24, 4), mapping=stretched(0.5, 10)),
                fluid(1 / REYNOLDS, keys="turbulence = k-omega-sst\nplane = axisymmetric"),
                boundary("y0", f"pressure = {0.01799 * 10 / 2}"),
                boundary("y1", "pressure = 0"),
                monitor("y1"),
            )
        )
        self.assert_close(results["y1.flow-rate"], math.pi / 4, 0.025)

    def test_turbulence_decays_downstream_of_an_inlet(self):
        """With no shear, k = k0 (1 + c t / T)^(-1/c), where T = k0 / epsilon0."""
        mesh = block(self.folder, "quadrilaterals", (80, 2), mapping=stretched(10.0, 1.0))
        k = 1.5 * 0.2**2
        life = 0.05 / (0.09**0.75 * math.sqrt(k))
        for model, c in (("k-epsilon", 0.92), ("k-omega-sst", 0.0828 / 0.09)):
            results = self.solve(
                self.case(
                    mesh,
                    fluid(1e-6, keys=f"turbulence = {model}"),
                    boundary("y0; y1", "slip = true"),
                    boundary(
                        "x0", "velocity = (2, 0)", "turbulence-intensity = 0.1", "turbulence-length = 5 cm"
                    ),
                    boundary("x1", "pressure = 0"),
                    "[monitor late]\npoint = (8.0625, 0.5)",
                )
            )
            self.assert_close(
                results["late.turbulent-energy"], k * (1 + c * 8.0625 / 2 / life) ** (-1 / c), 0.01, model
            )


if __name__ == "__main__":
    unittest.main()
