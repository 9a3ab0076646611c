"""Linear elastic problems with closed-form or published answers."""

import itertools

import calculix
import numpy as np
from blocks import block, ring
from engine import SCHEMES, EngineTest
from materials import E, NU, STEEL


class Examples(EngineTest):
    def test_classic_converges_by_iteration_on_unstructured_tetrahedra(self):
        settings = {"numerics.discretisation": "classic", "numerics.linear-solver": "iterative",
                    "numerics.max-iterations": 200, "parameters.n": 2}
        results = self.solve(self.example("cantilever-tetrahedra"), settings)
        self.assert_close(results["tip.displacement-y"], calculix.CANTILEVER_DEFLECTION, 0.03)

    def test_elliptic_membrane(self):
        """NAFEMS LE1: 92.7 MPa. The classic scheme needs a finer mesh, and its error falls as it gets one."""
        case = self.example("elliptic-membrane")
        self.assert_close(self.solve(case)["d.stress-yy"], 92.7e6, 0.015)
        errors = [
            abs(
                self.solve(case, {"numerics.discretisation": "classic", "parameters.n": n})["d.stress-yy"]
                / 92.7e6
                - 1
            )
            for n in (1, 4)
        ]
        self.assertLess(errors[1], min(0.015, errors[0] / 2))

    def test_cantilever_on_coarse_tetrahedra(self):
        """The stress is beam theory's."""
        results = self.solve(self.example("cantilever-tetrahedra"))
        self.assert_close(results["tip.displacement-y"], calculix.CANTILEVER_DEFLECTION, 0.01)
        self.assert_close(results["midspan.stress-xx"], 30e6, 0.02)
        self.assert_close(results["root.force-y"], 100, 1e-4)

    def test_cantilever_on_finer_tetrahedra(self):
        results = self.solve(self.example("cantilever-tetrahedra"), {"parameters.n": 2})
        self.assert_close(results["tip.displacement-y"], calculix.CANTILEVER_DEFLECTION, 3e-4)

    def test_classic_cantilever_is_right_or_warns(self):
        case = self.example("cantilever-tetrahedra")
        slow = {"solid.inertia": "true", "material steel.density": 1, "time.end": 32, "time.step": 1}
        for n, more, ranks in ((1, {}, 2), (1, slow, 1), (2, {}, 1)):
            with self.subTest(n=n, more=more):
                settings = {"numerics.discretisation": "classic", "parameters.n": n} | more
                results = self.solve(case, settings, ranks)
                stiff = abs(results["tip.displacement-y"] / calculix.CANTILEVER_DEFLECTION - 1) > 0.03
                warnings = results.summary["warnings"]
                self.assertEqual(["too stiff in bending" in text for text in warnings], [True] * stiff)

    def test_hot_sphere(self):
        """Radial conduction by implicit Euler on 2,001 nodes, and the thermoelastic sphere's formulas."""
        results = self.solve(self.example("hot-sphere"), ranks=2)
        self.assertAlmostEqual(results["outer.temperature"], 331.492, delta=0.25)
        self.assert_close(results["inner.von-mises"], 307.974e6, 0.003)
        self.assert_close(results["outer.von-mises"], 137.374e6, 8e-4)
        across = results.line("across-wall")
        self.assertEqual((len(across), across[0]["temperature"]), (101, 500.0))
        self.assertTrue(all(a["temperature"] > b["temperature"] for a, b in zip(across, across[1:])))

    def test_hot_sphere_on_600_cells(self):
        results = self.solve(self.example("hot-sphere"), {"parameters.n": 0.4})
        self.assert_close(results["outer.von-mises"], 137.374e6, 0.005)


class Tubes(EngineTest):
    def test_pressure_at_any_scale_and_compressibility(self):
        """Lame: u(a) = p a (1 + nu) ((1 - 2 nu) a^2 + b^2) / (E (b^2 - a^2)), and the pressure is uniform."""
        for (size, nu), kind in itertools.product(
            ((1e-6, 0.3), (1e3, 0.4999)), ("quadrilaterals", "triangles")
        ):
            with self.subTest(size=size, nu=nu, kind=kind):
                results = self.solve(
                    self.case(
                        ring(self.folder, (12, 32), size, 2 * size, kind=kind),
                        STEEL,
                        f"""
                    [solid]
                    [boundary cuts]
                    patches = y0; y1
                    symmetry = true
                    [boundary x0]
                    pressure = 3 MPa
                    [monitor bore]
                    point = ({0.6 * size}, {0.8 * size})
                """,
                    ),
                    {"material steel.poissons-ratio": nu},
                )
                self.assert_close(
                    results["bore.displacement-x"], 0.6e6 * size * (1 + nu) * (5 - 2 * nu) / E, 0.003
                )
                self.assert_close(results["bore.stress-xx"] + results["bore.stress-yy"], 2e6, 0.05)
                axial = results.fields()["stress"][:, 2]
                self.assertLess(abs(axial - 2e6 * nu).max(), 0.03 * 5e6, "a chequerboard pressure")

    def test_curved_support_lets_the_body_slide(self):
        """A ring held radially at its bore, and pushed round at one cut, turns with no strain."""
        results = self.solve(
            self.case(
                ring(self.folder, (6, 24), 1.0, 2.0),
                STEEL,
                """
            [solid]
            [boundary x0]
            normal-displacement = 0
            [boundary y0]
            displacement = (0, 1e-4*x)
            [monitor end]
            point = (0, 2)
        """,
            )
        )
        self.assert_close(results["end.displacement-x"], -2e-4, 0.01)


class FreeBodies(EngineTest):
    def test_balanced_loads_need_no_support(self):
        for scheme, solver in itertools.product(SCHEMES, ("iterative", "direct")):
            with self.subTest(scheme=scheme, solver=solver):
                fields = self.solve(
                    self.case(
                        block(self.folder, "hexahedra", 4, jitter=0.1),
                        STEEL,
                        """
                    [solid]
                    [boundary ends]
                    patches = x0; x1
                    pressure = -2 MPa
                """,
                    ),
                    {"numerics.discretisation": scheme, "numerics.linear-solver": solver},
                ).fields()
                self.assertLess(abs(fields["stress"] - (2e6, 0, 0, 0, 0, 0)).max(), 1e-4 * 2e6)
                # The mean motion is taken at the cells' centres, so it is zero only to the mesh's accuracy.
                expected = (fields["points"] - 0.5) * (1, -NU, -NU) * 2e6 / E
                self.assertLess(abs(fields["displacement"] - expected).max(), 1e-3 * 2e6 / E)

    def test_thin_heated_plate_bends_all_the_way(self):
        """A free plate with a linear temperature through it has no stress, and a curvature of alpha
        dT / h."""
        results = self.solve(
            self.case(
                block(self.folder, "hexahedra", (8, 8, 2), (1, 1, 0.002)),
                STEEL,
                """
            [solid]
            [heat]
            [boundary z0]
            temperature = 350
            [boundary z1]
            temperature = 351
            [monitor centre]
            point = (0.5, 0.5, 0.001)
            [monitor corner]
            point = (0, 0, 0.001)
        """,
            )
        )
        self.assert_close(
            results["centre.displacement-z"] - results["corner.displacement-z"], 1e-5 / 0.002 / 4, 1e-3
        )


class SlenderBodies(EngineTest):
    def plate(self, thickness):
        """The deflection of a clamped square plate, over Timoshenko's 0.001265 p a^4 / D; and the
        warnings."""
        results = self.solve(
            self.case(
                block(self.folder, "hexahedra", (16, 16, 2), (0.5, 0.5, thickness)),
                STEEL,
                """
            [solid]
            [boundary mirrors]
            patches = x0; y0
            symmetry = true
            [boundary edges]
            patches = x1; y1
            displacement = (0, 0, 0)
            [boundary z1]
            pressure = 10
            [monitor centre]
            point = (0, 0, 0.001)
        """,
            )
        )
        rigidity = E * thickness**3 / (12 * (1 - NU**2))
        return results["centre.displacement-z"] / (-0.001265 * 10 / rigidity), results.summary["warnings"]

    def test_plate_two_cells_thick(self):
        ratio, warnings = self.plate(0.02)
        self.assert_close(ratio, 1, 0.01)
        self.assertEqual(warnings, [])

    def test_plate_on_cells_twelve_times_as_wide_as_thick(self):
        ratio, warnings = self.plate(0.005)
        self.assert_close(ratio, 1, 0.35)
        self.assertIn("too stiff", warnings[0])

    def test_plate_on_very_flat_cells_converges_and_is_right_or_says_so(self):
        ratio, warnings = self.plate(0.002)
        self.assertTrue(abs(ratio - 1) < 0.05 or "too stiff" in warnings[0])

    def test_no_shear_where_a_curved_surface_meets_a_plane_of_symmetry(self):
        results = self.solve(self.case(ring(self.folder, (8, 8), 1, 2), "[solid]", STEEL, """
            [boundary x0]
            pressure = 1e6
            [boundary cuts]
            patches = y0; y1
            symmetry = true
            [monitor bore]
            point = (1, 0)
        """))
        self.assertLess(abs(results["bore.stress-xy"]), 1)
        self.assert_close(results["bore.stress-yy"], 5e6 / 3, 0.03)

    def test_an_unloaded_step_gives_no_warning(self):
        case = self.example("cantilever-tetrahedra")
        settings = {"time.end": 2, "time.step": 1, "boundary tip.force": "(0, -100*(2 - t), 0)"}
        self.assertEqual(self.solve(case, settings).summary["warnings"], [])

    def test_displacement_driven_beam_gives_its_small_reaction(self):
        """The reaction 3 E I d / L^3 is a millionth of the force that would move the end's cells alone."""
        results = self.solve(
            self.case(
                block(self.folder, "quadrilaterals", (100, 4), (1, 0.01)),
                STEEL,
                """
            [solid]
            plane = stress
            [boundary x0]
            displacement = (0, 0)
            [boundary x1]
            displacement-y = 1 mm
            [monitor tip]
            patches = x1
        """,
            )
        )
        self.assert_close(results["tip.force-y"], 3 * E * 0.01**3 / 12 * 1e-3, 0.005)

    def test_stiffness_that_varies_in_space(self):
        """With no contraction, a bar of modulus E (1 + x) stretches by sigma ln(2) / E."""
        results = self.solve(
            self.case(
                block(self.folder, "triangles", (16, 2)),
                """
            [solid]
            [material graded]
            law = linear-elastic
            youngs-modulus = 1 + x [GPa]
            poissons-ratio = 0
            [boundary x0]
            displacement = (0, 0)
            [boundary x1]
            traction = (1, 0) MPa
            [monitor end]
            patches = x1
        """,
            )
        )
        self.assert_close(results["end.displacement-x"], 1e-3 * np.log(2), 1e-4)
