"""Each law in a boundary-value problem with an outside answer."""

import itertools

import calculix
import numpy as np
from blocks import block, ring
from engine import SOURCE, EngineTest

ORTHOTROPIC = """
    youngs-modulus-1 = 12 GPa
    youngs-modulus-2 = 3 GPa
    youngs-modulus-3 = 2 GPa
    poissons-ratio-12 = 0.3
    poissons-ratio-13 = 0.25
    poissons-ratio-23 = 0.4
    shear-modulus-12 = 1 GPa
    shear-modulus-13 = 1.5 GPa
    shear-modulus-23 = 0.5 GPa
"""
TUBE = """
    [boundary cuts]
    patches = y0; y1
    symmetry = true
    [monitor bore]
    patches = x0
    [monitor inside]
    point = (1, 0)
    [monitor outside]
    point = (2, 0)
"""
FINITE = "kinematics = total-lagrangian"


def material(law, young=None, poisson=None):
    pair = f"youngs-modulus = {young}\npoissons-ratio = {poisson}" if young else ""
    return f"[material m]\nlaw = {law}\n{pair}"


def integral(values, over):
    return np.sum((values[1:] + values[:-1]) / 2 * np.diff(over))


class Tubes(EngineTest):
    """Radii 1 and 2: a quarter of the section, or a slice of revolution between two mirrors."""

    def slice(self, cells=24, outer=2.0):
        return block(
            self.folder,
            "quadrilaterals",
            (cells, 2),
            mapping=lambda unit: np.array([outer ** unit[0], 0.1 * unit[1]]),
        )

    def test_polar_orthotropic_ring(self):
        """Lekhnitskii: the hoop stress at the bore is p k (1 + c^2k) / (1 - c^2k), with k^2 =
        E_hoop / E_radial."""
        for law, kinematics in (("orthotropic-elastic", ""), ("orthotropic-st-venant-kirchhoff", FINITE)):
            with self.subTest(law):
                results = self.solve(
                    self.case(
                        ring(self.folder, (24, 32), 1, 2),
                        "[solid]\nplane = stress",
                        kinematics,
                        material(law),
                        ORTHOTROPIC,
                        "axis-1 = (-y, x)",
                        TUBE,
                        "[boundary x0]\npressure = 1 kPa",
                    )
                )
                self.assert_close(
                    results["inside.stress-yy"], 1e3 * 2 * (1 + 0.5**4) / (1 - 0.5**4), 0.01
                )

    def test_rubber_tube_inflates(self):
        """Rivlin: p = mu (ln(l_a / l_b) + (l_b^-2 - l_a^-2) / 2), with l the hoop stretch; the
        pressure follows."""
        inner, outer = 1.6, np.sqrt(1 + (1.6**2 - 1) / 4)
        pressure = 1e6 * (np.log(inner / outer) + (outer**-2 - inner**-2) / 2)
        neo_hookean = material("neo-hookean", 2.9998e6, 0.4999)
        mooney_rivlin = material("mooney-rivlin") + "c10 = 0.3 MPa\nc01 = 0.2 MPa\nbulk-modulus = 5 GPa"
        for mesh, plane, rubber in (
            (ring(self.folder, (16, 48), 1, 2), "strain", neo_hookean),
            (self.slice(), "axisymmetric", neo_hookean),
            (self.slice(), "axisymmetric", mooney_rivlin),
        ):
            with self.subTest(plane=plane, rubber=rubber):
                results = self.solve(
                    self.case(
                        mesh,
                        f"[solid]\nplane = {plane}",
                        FINITE,
                        rubber,
                        TUBE,
                        f"[boundary x0]\npressure = {pressure}",
                    )
                )
                self.assert_close(results["inside.displacement-x"], 0.6, 0.005)
                self.assert_close(results["inside.stress-xx"], -pressure, 0.005)

    def test_nearly_incompressible_tube_needs_no_factor(self):
        """Lame, in plane strain: u(1) = p (1 + nu) (4 + 1 - 2 nu) / 3 E."""

        def quarter(unit):
            angle = np.pi / 2 * unit[1]
            return np.array([(1 + unit[0]) * np.cos(angle), (1 + unit[0]) * np.sin(angle), unit[2]])

        case = self.case(
            block(self.folder, "tetrahedra", (6, 14, 6), jitter=0.1, mapping=quarter),
            "[solid]\n[numerics]\nlinear-solver = iterative",
            material("linear-elastic", 3e6, 0.4999),
            "[boundary cuts]\npatches = y0; y1; z0; z1\nsymmetry = true",
            "[boundary x0]\npressure = 1 kPa\n[monitor inside]\npoint = (1, 0, 0.5)",
        )
        for ranks in (1, 2):
            with self.subTest(ranks=ranks):
                results = self.solve(case, ranks=ranks)
                self.assert_close(results["inside.displacement-x"], 1e3 * 1.4999 * 4.0002 / 9e6, 0.01)
                self.assertLessEqual(results.summary["iterations"]["solid"]["linear"], 500)

    def test_plastic_zone_in_a_tube(self):
        """Hill, incompressible: the zone reaches r = c at p = k (2 ln c + 1 - c^2 / 4), and u(2) =
        k c^2 / 4 mu."""
        shear = 300e6 / np.sqrt(3)
        pressure = shear * (2 * np.log(1.5) + 1 - 1.5**2 / 4)
        results = self.solve(
            self.case(
                ring(self.folder, (20, 24), 1, 2),
                "[solid]",
                material("mises-plastic", 200e9, 0.4999),
                "yield-stress = 300 MPa",
                TUBE,
                f"[boundary x0]\npressure = {pressure}",
            )
        )
        self.assert_close(results["outside.displacement-x"], shear * 1.5**2 / (4 * 200e9 / 2.9998), 0.005)
        self.assert_close(results["inside.von-mises"], 300e6, 0.01)
        self.assertEqual(results["outside.plastic-strain"], 0)

    def test_collapse_is_reported_with_the_last_load(self):
        """The limit pressure is 2 k ln 2."""
        limit = 2 * 300e6 / np.sqrt(3) * np.log(2)
        for kind in ("quadrilaterals", "triangles"):
            with self.subTest(kind):
                case = self.case(
                    ring(self.folder, (8, 12), 1, 2, kind=kind),
                    "[solid]",
                    material("mises-plastic", 200e9, 0.3),
                    "yield-stress = 300 MPa",
                    TUBE,
                    f"[boundary x0]\npressure = {1.25 * limit}",
                )
                summary = self.assert_fails(3, case, "The last converged load was").summary
                self.assertEqual((summary["status"], summary["steps"]), ("not-converged", 0))
                self.assert_close(
                    float(summary["message"].split("converged load was ")[1].split("%")[0]), 80, 0.02
                )

    def test_tunnel_in_mohr_coulomb_ground(self):
        """Within the plastic ring of an unsupported hole the radial stress is -c cot(phi) (r^(Kp -
        1) - 1)."""
        results = self.solve(
            self.case(
                self.slice(120, 20.0),
                "[solid]\nplane = axisymmetric",
                material("mohr-coulomb", 1e10, 0.35),
                """
            cohesion = 1 MPa
            friction-angle = 30 deg
            dilation-angle = 10 deg
            [boundary x1]
            pressure = 10 MPa
            [monitor ring]
            point = (1.4, 0.05)
        """,
                TUBE,
            )
        )
        self.assert_close(results["ring.stress-xx"], -1e6 * np.sqrt(3) * (1.4**2 - 1), 0.01)
        self.assert_close(results["inside.stress-zz"], -2e6 * np.sqrt(3), 0.02)

    def test_viscoelastic_tube(self):
        """The closed form, by Laplace transform."""
        results = self.solve(self.example("viscoelastic-tube"), {"time.write-every": 80})
        self.assert_close(results.at(700)["inner.stress-xx"], -6.29732e6, 0.01)
        self.assert_close(results["inner.stress-xx"], -5.16029e6, 0.005)
        self.assert_close(results["outer.displacement-x"], 0.643291e-6, 0.002)


class Bars(EngineTest):
    PULLED = """
        [boundary mirrors]
        patches = x0; y0
        symmetry = true
        [monitor end]
        patches = y1
    """

    def test_creep_under_a_sudden_load(self):
        """With almost no change of volume, the strain is sigma / E (1 - E_1 / (E + E_1) exp(-t E /
        (E + E_1) tau))."""
        results = self.solve(
            self.case(
                block(self.folder, "triangles", 2),
                "[solid]\nplane = axisymmetric",
                material("viscoelastic", 1e9, 0.49999),
                """
            maxwell-moduli = 3 GPa
            relaxation-times = 5 s
            [boundary y1]
            traction = (0, 1) MPa
            [time]
            end = 20
            step = 1
        """,
                self.PULLED,
            )
        )
        for row in results.history:
            self.assert_close(row["end.displacement-y"], 1e-3 * (1 - 0.75 * np.exp(-row["time"] / 20)), 2e-3)

    def test_hardening_curve_at_finite_strain(self):
        """Pulled to a logarithmic strain of 0.4, in a round bar and in a sheet."""
        plastic = np.linspace(0, 0.4, 40001)
        curve = np.interp(plastic, [0, 0.1, 1], [200e6, 500e6, 1400e6])
        ep = np.interp(0.4, plastic + curve / 200e9, plastic)
        for plane in ("axisymmetric", "stress"):
            with self.subTest(plane):
                results = self.solve(
                    self.case(
                        block(self.folder, "quadrilaterals", 2),
                        f"[solid]\nplane = {plane}",
                        FINITE,
                        material("neo-hookean-mises-plastic", 200e9, 0.3),
                        """
                    yield-stress = table(0 200; 0.1 500; 1 1400) [MPa]
                    [boundary y1]
                    displacement-y = exp(0.4*t) - 1
                    [time]
                    end = 1
                    step = 0.01
                    write-every = 100
                """,
                        self.PULLED,
                    )
                )
                self.assert_close(results["end.plastic-strain"], ep, 0.005)
                self.assert_close(results["end.stress-yy"], np.interp(ep, plastic, curve), 0.005)

    def test_every_law_in_plane_stress_matches_three_dimensions_with_heat(self):
        """A sheet is sheared and stretched while it is heated; it may thin freely."""
        laws = {
            "viscoelastic": "maxwell-moduli = 9 GPa\nrelaxation-times = 1 s",
            "mises-plastic": "yield-stress = 20 MPa\nhardening-modulus = 1 GPa",
            "mohr-coulomb": "cohesion = 20 MPa\nfriction-angle = 20 deg\ndilation-angle = 15 deg",
            "st-venant-kirchhoff": "",
            "neo-hookean": "",
            "neo-hookean-mises-plastic": "yield-stress = 20 + 90*sqrt(ep + 0.01) [MPa]",
        }
        for law, properties in laws.items():
            with self.subTest(law):
                common = [
                    "[heat]\ninitial-temperature = 500",
                    material(law, 10e9, 0.3),
                    properties,
                    """
                    thermal-expansion = 1e-5
                    reference-temperature = 300
                    conductivity = 1
                    density = 1
                    specific-heat = 1
                    [boundary rim]
                    patches = x0; x1; y0; y1
                    displacement-x = t*(0.004*x + 0.006*y)
                    displacement-y = -0.003*t*y
                    [time]
                    end = 2
                    step = 1
                    [monitor middle]
                    point = (0.4, 0.5, 0)
                """,
                ]
                solid = "[solid]\n" + (FINITE if law.startswith(("st-", "neo-")) else "")
                thin = self.solve(
                    self.case(block(self.folder, "quadrilaterals", 2), solid, "plane = stress", *common)
                )
                thick = self.solve(
                    self.case(
                        block(self.folder, "hexahedra", 2), solid, *common, "[boundary z0]\nsymmetry = true"
                    )
                )
                self.assert_same_history(thin, thick, 1e-4)


class Elastica(EngineTest):
    def test_cantilever_bends_far_in_one_step(self):
        """Euler's elastica under a dead end load, by quadrature, for an end slope of 70 degrees."""
        slope = np.radians(70)
        s = np.linspace(1e-9, 1, 200001)
        angle = slope * (1 - s**2)
        arc = 2 * slope * s / np.sqrt(2 * (np.sin(slope) - np.sin(angle)) + 1e-300)
        arc[0] = arc[1]
        root_load = integral(arc, s)
        for kinematics, unknown in itertools.product(
            ("total-lagrangian", "updated-lagrangian"), ("total", "increment")
        ):
            with self.subTest(kinematics=kinematics, unknown=unknown):
                results = self.solve(
                    self.case(
                        block(self.folder, "quadrilaterals", (80, 3), (1, 0.02)),
                        f"""
                    [solid]
                    kinematics = {kinematics}
                    unknown = {unknown}
                    [boundary x0]
                    displacement = (0, 0)
                    [boundary x1]
                    force = (0, {root_load**2 * 1e9 * 0.02**3 / 12})
                    [monitor tip]
                    patches = x1
                """,
                        material("st-venant-kirchhoff", 1e9, 0),
                    )
                )
                self.assert_close(
                    results["tip.displacement-y"], integral(arc * np.sin(angle), s) / root_load, 0.005
                )
                self.assert_close(
                    1 + results["tip.displacement-x"], integral(arc * np.cos(angle), s) / root_load, 0.01
                )
                self.assertLessEqual(results.summary["iterations"]["solid"]["newton"], 20)


class Footing(EngineTest):
    def test_prandtl_collapse_load(self):
        """A flexible strip load on a weightless half-space sinks at (2 + pi) k."""

        def graded(unit):
            return np.array(
                [
                    np.interp(unit[0], [0, 0.4, 0.85, 1], [0, 1, 3, 6]),
                    -np.interp(1 - unit[1], [0, 0.8, 1], [0, 1.6, 4]),
                ]
            )

        case = self.case(
            block(self.folder, "quadrilaterals", (30, 20), mapping=graded),
            "[solid]",
            material("mohr-coulomb", 1e9, 0.3),
            f"""
            cohesion = 1 MPa
            friction-angle = 0
            dilation-angle = 0
            [boundary x0]
            symmetry = true
            [boundary far]
            patches = x1; y0
            displacement = (0, 0)
            [boundary y1]
            pressure = x < 1 ? {2 * (2 + np.pi)} : 0 [MPa]
        """,
        )
        message = self.assert_fails(3, case, "The last converged load was").summary["message"]
        self.assert_close(float(message.split("converged load was ")[1].split("%")[0]), 50, 0.05)


class Benchmarks(EngineTest):
    """On coarse meshes. docs/verification.md gives the sources, and the finer meshes."""

    CASES = SOURCE / "tests/verification/cases"

    def test_neck_is_not_held_back_by_the_stabilisation(self):
        results = self.solve(self.CASES / "necking.flx", {"parameters.n": 5})
        self.assert_close(max(results.column("end.force-y")), calculix.NECKING_LARGEST_FORCE, 0.0035)
        self.assert_close(results["neck.displacement-x"], calculix.NECKING_RADIUS_CHANGE[1], 0.01)

    def test_cooks_membrane(self):
        self.assert_close(
            self.solve(self.CASES / "cook-elastic.flx")["corner.displacement-y"], calculix.COOK_RISE, 0.005
        )
        self.assert_close(
            self.solve(self.CASES / "cook-rubber.flx")["middle.displacement-y"], 14.74e-3, 0.005
        )
        self.assert_close(self.solve(self.CASES / "cook-plastic.flx")["corner.displacement-y"], 7.0e-3, 0.015)

    def test_nafems(self):
        self.assert_close(self.solve(self.CASES / "le10.flx")["d.stress-yy"], -5.38e6, 0.01)
        self.assert_close(self.solve(self.CASES / "le11.flx")["a.stress-yy"], -105e6, 0.02)

    def test_perforated_plate_keeps_its_set(self):
        results = self.solve(self.example("perforated-plate"), {"parameters.n": 1.5, "time.write-every": 200})
        self.assert_close(results["rim.displacement-y"], calculix.PLATE_RIM_DISPLACEMENT[20], 0.015)

    def test_perforated_plate_in_long_steps(self):
        results = self.solve(self.example("perforated-plate"), {"parameters.n": 2, "time.step": 0.5}, ranks=2)
        self.assert_close(results.at(10)["rim.displacement-y"], calculix.PLATE_RIM_DISPLACEMENT[10], 0.005)
        self.assertLessEqual(results.summary["iterations"]["solid"]["newton-median"], 5)
