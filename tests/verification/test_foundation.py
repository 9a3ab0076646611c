"""The elastic foundation, against closed forms."""

from math import pi, sqrt

from blocks import block, ring
from engine import SCHEMES, EngineTest
from flows import boundary, monitor
from materials import NU, STEEL, E

PLANE_STRESS = "[solid]\nplane = stress"
BED, PRESSURE = 5e10, 5e6  # N/m^3, Pa


class Foundation(EngineTest):
    def test_a_block_sinks_into_its_bed_which_carries_the_load(self):
        for kind, scheme, ranks in (
            ("triangles", "quadratic", 1),
            ("quadrilaterals", "classic", 2),
            ("tetrahedra", "quadratic", 2),
        ):
            with self.subTest(kind=kind, scheme=scheme):
                case = self.case(
                    block(self.folder, kind, 4, jitter=0.1),
                    "[solid]" if kind == "tetrahedra" else PLANE_STRESS,
                    STEEL,
                    boundary("y0", f"spring-stiffness = {BED}"),
                    boundary("y1", f"pressure = {PRESSURE}"),
                    monitor("y0"),
                    monitor("y1"),
                )
                settings = {"numerics.discretisation": scheme, "numerics.tolerance": 1e-9}
                results = self.solve(case, settings, ranks)
                self.assert_close(results["y1.displacement-y"], -PRESSURE / BED - PRESSURE / E, 1e-6)
                self.assert_close(results["y0.force-y"], PRESSURE, 1e-6)
                self.assert_close(results["y0.stress-yy"], -PRESSURE, 1e-6)
                self.assertEqual(results.summary["warnings"], [])

    def test_a_vector_holds_each_axis_with_its_own_stiffness(self):
        """The mean displacement of the bed is the resultant over its stiffness, however the block strains."""
        case = self.case(
            block(self.folder, "quadrilaterals", 6),
            PLANE_STRESS,
            STEEL,
            boundary("y0", "spring-stiffness = (0.002, 50) N/mm^3"),
            boundary("y1", "force = (1, -30) kN"),
            monitor("y0"),
        )
        for scheme in SCHEMES:
            results = self.solve(case, {"numerics.discretisation": scheme, "numerics.tolerance": 1e-9})
            self.assert_close(results["y0.displacement-x"], 1e3 / 2e6, 1e-5, scheme)
            self.assert_close(results["y0.displacement-y"], -3e4 / 5e10, 1e-3, scheme)

    def test_a_number_does_not_hold_a_body_sideways(self):
        case = self.case(
            block(self.folder, "quadrilaterals", 4),
            PLANE_STRESS,
            STEEL,
            boundary("y0", f"spring-stiffness = {BED}"),
            boundary("y1", "force = (1, -3) kN"),
        )
        self.assert_fails(2, case, "nothing holds the body against moving along x")

    def test_a_tube_in_a_curved_bed_follows_lame(self):
        """u = A r + B / r, with sigma_r = -p in the bore and -k u outside."""
        a, b, k = 0.5, 1.0, 2e11
        c, d = E / (1 - NU), E / (1 + NU)  # sigma_r = c A - d B / r^2
        ratio = (c + k * b) / (d / b**2 - k / b)  # B / A
        first = -PRESSURE / (c - d * ratio / a**2)
        case = self.case(
            ring(self.folder, (12, 40), a, b),
            PLANE_STRESS,
            STEEL,
            boundary("x0", f"pressure = {PRESSURE}"),
            boundary("x1", f"spring-stiffness = {k}"),
            boundary("y0; y1", "symmetry = true"),
            "[monitor bore]\npoint = (0.5, 0)",
        )
        self.assert_close(self.solve(case)["bore.displacement-x"], first * (a + ratio / a), 2e-3)

    def test_a_long_beam_on_a_bed_follows_hetenyi(self):
        """A force at the free end sinks it by 2 P beta / k, with beta^4 = k / (4 E I)."""
        depth, k, force = 0.01, 1e8, 100.0
        beta = (k / (4 * E * depth**3 / 12)) ** 0.25
        case = self.case(
            block(self.folder, "quadrilaterals", (200, 2), (1.5, depth)),
            PLANE_STRESS,
            STEEL,
            boundary("y0", f"spring-stiffness = {k}"),
            boundary("x0", f"force = (0, {-force})"),
            monitor("x0"),
        )
        self.assert_close(self.solve(case)["x0.displacement-y"], -2 * force * beta / k, 5e-3)

    def test_a_stiff_block_bounces_on_a_soft_bed(self):
        k = 1e6
        case = self.case(
            block(self.folder, "quadrilaterals", 6),
            PLANE_STRESS,
            STEEL,
            boundary("y0", f"spring-stiffness = {k}"),
            boundary("x0", "symmetry = true"),
            "[modes]\nfrequencies = 1",
        )
        self.assert_close(
            self.solve(case, ranks=2).summary["frequencies"][0], sqrt(k / 8000) / (2 * pi), 1e-4
        )

    def test_it_acts_at_finite_strain(self):
        case = self.case(
            block(self.folder, "quadrilaterals", 4),
            "[solid]\nkinematics = total-lagrangian",
            "[material rubber]\nlaw = neo-hookean\nyoungs-modulus = 1 MPa\npoissons-ratio = 0.3",
            boundary("y0", "spring-stiffness = 1e6"),
            boundary("x0", "symmetry = true"),
            boundary("y1", "force = (0, 3e5)"),
            monitor("y0"),
        )
        self.assert_close(self.solve(case)["y0.displacement-y"], 0.3, 1e-5)

    def test_bad_input_is_named(self):
        mesh = block(self.folder, "hexahedra", 2)
        for lines, words in (
            (("spring-stiffness = 1e9", "displacement = (0, 0, 0)"), 'contradicts "displacement"'),
            (("spring-stiffness = -1e9",), "out of range"),
            (("spring-stiffness = (1e9, 1e9)",), "three components are needed"),
            (("spring-stiffness = 50 N/mm",), "a stiffness per area"),
        ):
            with self.subTest(lines):
                case = self.case(mesh, "[solid]", STEEL, boundary("y0", *lines))
                self.assert_fails(2, case, "[boundary y0] spring-stiffness", words)
