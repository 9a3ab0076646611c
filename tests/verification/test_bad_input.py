"""Faults that show only with the mesh at hand, and solves that cannot succeed."""

from blocks import block, ring
from engine import EngineTest, flexure
from materials import STEEL

HELD = "[solid]\n[boundary x0]\ndisplacement = (0, 0)"
PULLED = "[boundary x1]\ntraction = (1, 0) MPa"


class BadInput(EngineTest):
    def square(self, *parts):
        return self.case(block(self.folder, "quadrilaterals", 4), *parts)

    def refuse(self, case, *words, **options):
        """Run and check both refuse it, and no results are begun."""
        self.assertFalse(self.assert_fails(2, case, *words, **options).folder.exists())
        if not options:
            checked = flexure("check", case)
            self.assertEqual(checked.returncode, 2)
            self.assertIn(words[0], checked.stderr)

    def test_incompressible_material(self):
        self.refuse(
            self.square(HELD, STEEL.replace("= 0.3", "= 0.5")),
            "case.flx:10: [material steel] poissons-ratio:",
        )

    def test_region_with_no_material_and_unknown_names_come_in_one_pass(self):
        case = self.square(
            HELD, STEEL, "regions = first", "[boundary x11]\npressure = 1", "[monitor m]\npatches = yo"
        )
        self.refuse(case, '"second" has no material', 'did you mean "x1"', "[monitor m] patches")
        self.refuse(case, '"second" has no material', ranks=2)

    def test_two_materials_in_one_region(self):
        self.refuse(self.square(HELD, STEEL, STEEL.replace("steel", "other")), "already of [material steel]")

    def test_contradictions(self):
        pairs = [
            ("displacement = (0, 0)", "pressure = 1"),
            ("symmetry = true", "traction = (1, 0)"),
            ("displacement-x = 0", "displacement-x = 1 mm"),
            ("displacement-x = 0", "normal-displacement = 1 mm"),
            ("displacement-x = 0", "force = (5, 0)"),
            ("temperature = 300", "temperature = 310"),
            ("temperature = 300", "heat-flux = 10"),
        ]
        for first, second in pairs:
            with self.subTest(first=first, second=second):
                case = self.square(
                    HELD,
                    "temperature = 300\n[heat]",
                    STEEL,
                    f"[boundary x1]\n{first}",
                    f"[boundary again]\npatches = x1\n{second}",
                )
                self.refuse(case, f"[boundary again] {second.split()[0]}: contradicts")

    def test_supports_that_agree_are_no_contradiction(self):
        results = self.solve(
            self.square(
                HELD,
                STEEL,
                "[boundary x1]\ndisplacement-x = 1 mm\nnormal-displacement = 1 mm",
                "[monitor end]\npatches = x1",
            )
        )
        self.assert_close(results["end.displacement-x"], 1e-3, 1e-12)

    def test_inverted_cell(self):
        mesh = block(self.folder, "quadrilaterals", 4, mapping=lambda unit: unit + 0.7 * (unit == 0.5).all())
        self.refuse(self.case(mesh, HELD, STEEL), "[mesh]")

    def test_expression_that_is_not_a_number(self):
        case = self.square(HELD, STEEL, "[boundary x1]\npressure = sqrt(y - 0.5)")
        self.refuse(case, "[boundary x1] pressure:")
        self.refuse(case, "[boundary x1] pressure:", ranks=2)

    def test_expression_that_fails_later_keeps_the_steps_before(self):
        case = self.square(HELD, STEEL, "[boundary x1]\npressure = 1/(t - 3)\n[time]\nend = 5\nstep = 1")
        results = self.assert_fails(2, case, "[boundary x1] pressure:", "t = 3")
        self.assertEqual((len(results.history), results.summary["status"]), (2, "bad-input"))

    def test_free_motions_are_named(self):
        self.refuse(
            self.square("[solid]\n[boundary y0]\nsymmetry = true", STEEL, PULLED), "against moving along x,"
        )
        couple = "[boundary x1]\ntraction = (0, 1) MPa\n[boundary x0]\ntraction = (0, -1) MPa"
        self.refuse(self.square("[solid]", STEEL, couple), "against turning about z,", ranks=2)

    def test_pin_in_a_hole_does_not_stop_turning(self):
        case = self.case(
            ring(self.folder, (4, 12), 1, 2),
            STEEL,
            "[solid]\n[boundary x0]\nnormal-displacement = 0",
            "[boundary y1]\npressure = 1 MPa",
        )
        self.refuse(case, "turning about z")

    def test_steady_heat_with_no_level(self):
        self.refuse(
            self.square("[heat]", STEEL, "[boundary x1]\nheat-flux = 1"), "no temperature is prescribed"
        )

    def test_vectors_must_suit_the_mesh(self):
        self.refuse(self.square(HELD, STEEL, "[boundary x1]\nforce = (0, 0, 1)"), "z component must be zero")
        self.refuse(self.case(block(self.folder, "hexahedra", 2), HELD, STEEL), "three components")

    def test_monitor_outside_the_mesh(self):
        self.refuse(
            self.square(HELD, STEEL, "[monitor far]\npoint = (500, 0)"), "[monitor far] point:", "spans"
        )

    def test_laws_that_cannot_be(self):
        pair = "[material m]\nyoungs-modulus = 1 GPa\npoissons-ratio = 0.3\n"
        self.refuse(
            self.square(HELD, pair + "law = viscoelastic\nmaxwell-moduli = 1; 2\nrelaxation-times = 1"),
            "has 1 entries",
        )
        self.refuse(
            self.square(HELD, pair + "law = mises-plastic\nyield-stress = 1"),
            "law = neo-hookean-mises-plastic",
            settings={"solid.kinematics": "total-lagrangian"},
        )
        self.refuse(
            self.square(
                HELD,
                pair + "law = mohr-coulomb\ncohesion = 1\nfriction-angle = 10 deg\ndilation-angle = 20 deg",
            ),
            "dilation-angle",
        )

    def test_orthotropic_constants_that_are_not_positive_definite(self):
        def orthotropic(ratio, axis="(1, 0)"):
            return self.square(
                HELD,
                f"[material m]\nlaw = orthotropic-elastic\naxis-1 = {axis}",
                *(
                    f"youngs-modulus-{i} = 1\nshear-modulus-{pair} = 1\npoissons-ratio-{pair} = {ratio}"
                    for i, pair in enumerate((12, 13, 23), 1)
                ),
            )

        self.refuse(orthotropic(1.2), "poissons-ratio-12: the constants are not positive definite")
        self.refuse(orthotropic(0.6), "not positive definite")
        self.refuse(orthotropic(0.2, "(1, 0, 0.5)"), "must lie along z")


class Unsolved(EngineTest):
    def test_failure_says_what_to_try_and_keeps_the_earlier_steps(self):
        case = self.case(
            block(self.folder, "hexahedra", 4),
            STEEL,
            """
            [solid]
            [numerics]
            linear-solver = iterative
            max-iterations = 3
            [boundary x0]
            displacement = (0, 0, 0)
            [boundary x1]
            pressure = t > 2.5 ? 1e6 : 0
            [time]
            end = 4
            step = 1
        """,
        )
        results = self.assert_fails(3, case, "did not converge at t = 3 s", "max-iterations", ranks=2)
        self.assertEqual((results.summary["status"], len(results.history)), ("not-converged", 2))
        self.assertEqual((results.folder / "fields.pvd").read_text().count("<DataSet"), 2)

    def test_large_rotation_at_small_strain_gives_a_warning(self):
        case = self.case(
            block(self.folder, "quadrilaterals", 4), HELD.replace("(0, 0)", "(-0.3*y, 0)"), STEEL
        )
        self.assertIn("total-lagrangian", self.solve(case).summary["warnings"][0])
