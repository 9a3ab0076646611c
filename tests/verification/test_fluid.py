"""Steady laminar flow against closed forms and published figures."""

import math
import re
import unittest

import numpy as np

from blocks import block, ring
from engine import SOURCE, EngineTest
from flows import boundary, fluid, inner_points, monitor, rms, stretched

DECAY = 20 - math.sqrt(400 + 4 * math.pi**2)
KOVASZNAY = fluid(1 / 40) + boundary(
    "x0; x1; y0; y1",
    f"velocity = (1 - exp({DECAY}*x)*cos(2*pi*y), {DECAY / (2 * math.pi)}*exp({DECAY}*x)*sin(2*pi*y))",
)
CHANNEL = boundary("x0", "velocity = (6*y*(1 - y), 0)") + boundary("x1", "pressure = 0")


def disc(unit):
    a, b = 2 * unit[1:] - 1
    return np.array([2 * unit[0], a * math.sqrt(1 - b * b / 2), b * math.sqrt(1 - a * a / 2)])


class Order(EngineTest):
    def kovasznay_errors(self, kind, count, jitter):
        fields = inner_points(
            self.solve(self.case(block(self.folder, kind, count, jitter=jitter), KOVASZNAY)).fields()
        )
        x, y, _ = fields["points"].T
        velocity = np.array(
            [
                1 - np.exp(DECAY * x) * np.cos(2 * np.pi * y),
                DECAY / (2 * np.pi) * np.exp(DECAY * x) * np.sin(2 * np.pi * y),
            ]
        ).T
        pressure = (math.expm1(2 * DECAY) / (2 * DECAY) - np.exp(2 * DECAY * x)) / 2  # its mean is zero
        return np.array([rms(fields["velocity"][:, :2] - velocity), rms(fields["pressure"] - pressure)])

    def test_kovasznay_flow_is_second_order(self):
        """Where the points are shaken at random, the pressure is a little noisy, and of lower order."""
        for kind, jitter, velocity_order, pressure_order in (
            ("quadrilaterals", 0.0, 1.94, 1.85),
            ("quadrilaterals", 0.2, 1.94, 1.4),
            ("triangles", 0.2, 1.85, 1.15),
        ):
            with self.subTest(kind=kind, jitter=jitter):
                coarse, fine = (self.kovasznay_errors(kind, count, jitter) for count in (32, 64))
                self.assertGreater(np.log2(coarse / fine)[0], velocity_order)
                self.assertGreater(np.log2(coarse / fine)[1], pressure_order)
                self.assertLess(fine.max(), 1e-3)

    def test_poiseuille_flow_in_a_pipe(self):
        """Q = pi R^4 dp / (8 mu L), and the wall carries the pressure drop."""
        for kind, counts in (("tetrahedra", (7, 14)), ("polyhedra", (8, 16))):
            errors = []
            for count in counts:
                results = self.solve(
                    self.case(
                        block(self.folder, kind, (count // 2, count, count), jitter=0.1, mapping=disc),
                        fluid(1.0),
                        boundary("x0", "pressure = 16"),
                        boundary("x1", "pressure = 0"),
                        monitor("x1"),
                        monitor("y0; y1; z0; z1"),
                    )
                )
                errors.append(abs(results["x1.flow-rate"] / math.pi - 1))
            self.assertLess(errors[1], 0.01, kind)
            self.assertLess(errors[1], errors[0] / 2, kind)
            self.assert_close(results["y0-y1-z0-z1.force-x"], 16 * math.pi, 0.01, kind)


class Conditions(EngineTest):
    def test_channel_gives_its_shear_and_forces(self):
        results = self.solve(
            self.case(
                block(self.folder, "quadrilaterals", 16),
                fluid(0.5, 3.0),
                CHANNEL,
                monitor("x0"),
                monitor("y0"),
            )
        )
        self.assert_close(results["x0.flow-rate"], -1, 1e-12)
        self.assert_close(results["x0.pressure"], 12 * 0.5, 0.01)
        self.assert_close(results["y0.wall-shear-x"], 6 * 0.5, 0.005)
        self.assert_close(results["y0.viscous-force-x"], 6 * 0.5, 0.005)
        self.assert_close(results["y0.pressure-force-y"], -6 * 0.5, 0.005)
        self.assert_close(results["y0.force-y"], -6 * 0.5, 0.005)
        self.assert_close(results["y0.y-plus"], math.sqrt(3 / 3.0) / 32 / (0.5 / 3.0), 0.005)
        self.assert_close(results["y0.vorticity-z"], -6 * (1 - 1 / 16), 0.005)

    def test_axisymmetric_pipe_at_any_scale_and_pressure_level(self):
        for radius, level in ((1.0, 0.0), (1e-6, 101325.0)):
            mesh = block(
                self.folder, "triangles", (12, 36), mapping=stretched(radius, 6 * radius), jitter=0.15
            )
            rate = 1e-6 * radius
            results = self.solve(
                self.case(
                    mesh,
                    fluid(1e-3, 1e3, "plane = axisymmetric"),
                    boundary("y0", f"flow-rate = {rate}"),
                    boundary("y1", f"pressure = {level}"),
                    monitor("y1"),
                    f"[monitor axis]\npoint = (0, {4 * radius})",
                    f"[monitor off]\npoint = ({radius / 2}, {3 * radius})",
                )
            )
            self.assert_close(results["y1.flow-rate"], rate, 1e-5)
            self.assert_close(results["axis.velocity-y"], 2 * rate / (math.pi * radius**2), 0.01)
            self.assert_close(
                results["off.pressure"] - level, 8e-3 * 3 * rate / (math.pi * radius**3), 0.015
            )

    def test_radial_source_flow_feels_the_hoop_stress(self):
        """u = 1/r has no net viscous force, so the pressure is Bernoulli's."""
        mesh = block(self.folder, "quadrilaterals", (40, 2), mapping=lambda unit: unit + [1, 0])
        results = self.solve(
            self.case(
                mesh,
                fluid(1.0, keys="plane = axisymmetric"),
                boundary("x0; x1", "velocity = (1/x, 0)"),
                boundary("y0; y1", "slip = true"),
                "[monitor a]\npoint = (1.2, 0.5)\n[monitor b]\npoint = (1.8, 0.5)",
            )
        )
        self.assert_close(results["b.pressure"] - results["a.pressure"], (1.2**-2 - 1.8**-2) / 2, 0.01)

    def test_turning_cylinder_feels_couette_shear(self):
        """Between radii 1 and 2, u = (4/r - r)/3, and the shear stress at the inner one is 8/3."""
        swirl = "(4/(x^2 + y^2) - 1)/3"
        results = self.solve(
            self.case(
                ring(self.folder, (24, 48), 1.0, 2.0),
                fluid(1.0),
                boundary("x0", "velocity = (-y, x)"),
                boundary("y0; y1", f"velocity = (-y*{swirl}, x*{swirl})"),
                monitor("x0"),
            )
        )
        self.assert_close(results["x0.viscous-force-x"], 8 / 3, 0.01)
        self.assert_close(results["x0.viscous-force-y"], -8 / 3, 0.01)

    def test_gravity_drives_a_film_under_an_oblique_plane_of_symmetry(self):
        turn = np.array([[0.8, -0.6], [0.6, 0.8]])
        results = self.solve(
            self.case(
                block(self.folder, "triangles", 16, jitter=0.2, mapping=lambda unit: turn @ unit),
                fluid(2.0, 4.0, "gravity = (2.4, 1.8)"),
                boundary("x0; x1", "pressure = 0"),
                boundary("y1", "symmetry = true"),
                monitor("x1"),
                monitor("y1"),
            )
        )
        self.assert_close(results["x1.flow-rate"], 4 * 3 / (3 * 2), 0.005)
        self.assert_close(results["y1.velocity-x"], 0.8 * 4 * 3 / (2 * 2), 0.005)

    def test_a_closed_tank_rests_under_gravity(self):
        for kind, gravity in (("triangles", "(0, -10)"), ("tetrahedra", "(0, -10, 0)")):
            results = self.solve(
                self.case(
                    block(self.folder, kind, 6, jitter=0.2),
                    fluid(1e-3, 1e3, f"gravity = {gravity}"),
                    monitor("y0"),
                )
            )
            self.assert_close(results["y0.pressure"], 5e3, 1e-7)
            self.assertLess(np.abs(results.fields()["velocity"]).max(), 1e-6)

    def test_a_fluid_that_nothing_drives_stays_at_rest(self):
        results = self.solve(
            self.case(block(self.folder, "triangles", 4), fluid(1.0), boundary("x1", "pressure = 7"))
        )
        np.testing.assert_allclose(results.fields()["pressure"], 7, 1e-12)

    def test_convection_is_bounded_at_a_high_peclet_number(self):
        """A shear layer crosses the mesh at an angle, with almost no viscosity. As it thickens it
        displaces the streams a little, but it leaves no wiggles."""
        layer = "(y - 0.5*x > 0.3 ? 2 : 1)"
        results = self.solve(
            self.case(
                block(self.folder, "quadrilaterals", 30),
                fluid(1e-6, keys="check-stability = false"),
                boundary("x0; y0; y1", f"velocity = ({layer}, 0.5*{layer})"),
                boundary("x1", "pressure = 0"),
                "[monitor cut]\nline = (0.75, 0); (0.75, 1)\nsamples = 31",
            )
        )
        speeds = np.array([row["velocity-x"] for row in results.line("cut")])
        self.assertLess(np.abs(np.diff(speeds)).sum(), 1.1)
        self.assertLessEqual(np.sum((speeds > 1.1) & (speeds < 1.9)), 5)

    def test_an_outlet_that_cuts_an_eddy_survives_backflow(self):
        results = self.solve(
            self.case(
                block(self.folder, "quadrilaterals", (40, 20), mapping=stretched(2.0, 1.0)),
                fluid(1 / 800),
                boundary("x0", "velocity = (y > 0.5 ? 24*(y - 0.5)*(1 - y) : 0, 0)"),
                boundary("x1", "pressure = 0"),
                "[time]\nend = 20\nstep = 0.25\nwrite-every = 100",
                monitor("x1"),
            )
        )
        fields = results.fields()
        self.assertLess(fields["velocity"][fields["points"][:, 0] == 2, 0].min(), -0.01)
        self.assertLess(np.abs(fields["velocity"]).max(), 1.6)
        np.testing.assert_allclose(results.column("x1.flow-rate"), 0.5, 1e-5)


class Algorithms(EngineTest):
    def test_the_steady_answer_is_the_same_however_it_is_reached(self):
        case = self.case(
            block(self.folder, "triangles", 10, jitter=0.2),
            fluid(0.02),
            boundary("x0", "flow-rate = 1"),
            boundary("y1", "pressure = 0"),
            monitor("x1"),
            monitor("y1"),
            "[monitor eddy]\npoint = (0.7, 0.3)\n[numerics]\ntolerance = 1e-9",
        )
        expected = self.solve(case).history[-1]
        self.assert_close(expected["y1.flow-rate"], 1, 1e-9)

        def march(algorithm, step):
            return {"fluid.algorithm": algorithm, "time.end": 16, "time.step": step, "time.write-every": 9999}

        for settings, ranks in (
            ({}, 2),
            ({"numerics.linear-solver": "iterative"}, 1),
            ({"fluid.algorithm": "simple", "numerics.linear-solver": "iterative"}, 2),
            ({"fluid.algorithm": "simple", "fluid.velocity-relaxation": 0.6}, 1),
            ({"fluid.algorithm": "simple", "fluid.consistent": "false"}, 1),
            (march("coupled", 0.5), 1),
            (march("pimple", 0.2), 1),
            (march("piso", 0.02), 1),
        ):
            with self.subTest(settings=settings, ranks=ranks):
                actual = self.solve(case, settings, ranks).history[-1]
                for name in ("eddy.velocity-x", "eddy.pressure", "x1.force-x", "x1.force-y", "y1.flow-rate"):
                    self.assert_close(actual[name], expected[name], 1e-6, name)


class Benchmarks(EngineTest):
    def test_cavity(self):
        """Botella and Peyret's extremes on the centre lines."""
        results = self.solve(self.example("cavity"))
        across = [row["velocity-y"] for row in results.line("across")]
        self.assert_close(min(row["velocity-x"] for row in results.line("upright")), -0.38857, 0.025)
        self.assert_close(max(across), 0.37694, 0.025)
        self.assert_close(min(across), -0.52708, 0.015)
        self.assertEqual(results.summary["warnings"], [])

    def test_cylinder_in_a_channel(self):
        """Schaefer and Turek's case 2D-1, and at a Reynolds number of 100 its wake, which is not steady."""
        case = self.example("vortex-street")
        case.write_text(re.sub(r"\[time\][^[]*", "", case.read_text()))
        results = self.solve(case, {"parameters.mean": 0.2})
        self.assert_close(results["cylinder.force-x"] * 500, 5.579535, 0.003)
        self.assert_close(results["cylinder.force-y"] * 500, 0.0106189, 0.08)
        self.assert_fails(3, case, "unstable", "[time]", settings={"parameters.n": 0.6})

    def test_cylinder_on_fine_triangles(self):
        """The same case, as docs/performance.md runs it."""
        results = self.solve(SOURCE / "tests/benchmarks/cases/cylinder.flx")
        self.assert_close(results["cylinder.force-x"] * 500, 5.579535, 5e-4)


class BadInput(EngineTest):
    def setUp(self):
        super().setUp()
        self.mesh = block(self.folder, "quadrilaterals", 8)

    def test_inflow_needs_a_way_out(self):
        self.assert_fails(
            2,
            self.case(
                self.mesh, fluid(1.0), boundary("x0", "velocity = (2, 0)"), boundary("x1", "flow-rate = -1.5")
            ),
            "0.5 m^3/s more flows in",
            "no way out",
        )

    def test_contradictions_are_refused(self):
        case = self.case(self.mesh, fluid(1.0), CHANNEL)
        for settings, words in (
            ({"boundary x0.pressure": 1}, 'contradicts "velocity"'),
            ({"boundary x1.slip": "true"}, 'contradicts "pressure"'),
            ({"boundary x0.velocity": "(1, 0, 1)"}, "z component"),
            ({"fluid.algorithm": "piso"}, "needs a [time]"),
            ({"fluid.algorithm": "simple", "time.end": 1, "time.step": 1}, "use pimple"),
            ({"heat.initial-temperature": 300}, "together with [heat]"),
            ({"material liquid.density": "1 + x"}, "same everywhere"),
            ({"material other.density": 1}, "only one [material]"),
        ):
            self.assert_fails(2, case, words, settings=settings)

    def test_a_fast_laminar_flow_draws_a_warning(self):
        self.assertEqual(self.solve(self.case(self.mesh, fluid(1e-2), CHANNEL)).summary["warnings"], [])
        long = block(self.folder, "quadrilaterals", 8, mapping=stretched(10.0, 1.0))
        _, results = self.attempt(self.case(long, fluid(1e-5), CHANNEL))
        self.assertIn("probably turbulent", results.summary["warnings"][0])

    def test_a_flow_that_accelerates_for_ever_has_no_steady_state(self):
        results = self.assert_fails(
            3,
            self.case(
                self.mesh,
                fluid(1.0),
                boundary("x0", "pressure = 1"),
                boundary("x1", "pressure = 0"),
                boundary("y0; y1", "slip = true"),
            ),
            "[time]",
        )
        self.assertEqual(results.history, [])

    def test_a_run_that_blows_up_stops_and_keeps_finite_results(self):
        for algorithm in ("coupled", "pimple", "piso"):
            results = self.assert_fails(
                3,
                self.case(
                    self.mesh,
                    fluid(1e-3, keys=f"algorithm = {algorithm}"),
                    monitor("y0"),
                    "[time]\nend = 1\nstep = 0.1",
                    boundary("y1", "velocity = (t > 0.25 ? 1e200 : 1, 0)"),
                ),
                "diverged",
            )
            self.assertEqual(len(results.history), 2)
            self.assertTrue(np.isfinite([list(row.values()) for row in results.history]).all())


if __name__ == "__main__":
    unittest.main()
