"""Flow in time, on meshes at rest and in motion."""

import math
import unittest

import numpy as np

from blocks import block
from engine import EngineTest, flexure
from flows import boundary, fluid, inner_points, monitor, rms, stretched

SIDES = "x0; x1; y0; y1"
ALGORITHMS = ("coupled", "pimple", "piso")


def time(end, step, keys=""):
    return f"[time]\nend = {end}\nstep = {step}\nwrite-every = 9999\n{keys}\n"


def vortex(moment):
    """Taylor and Green's, carried along x at unit speed; the viscosity is 0.02."""
    decay = f"exp(-0.04*pi^2*{moment})"
    return f"(1 + sin(pi*(x - {moment}))*cos(pi*y)*{decay}, -cos(pi*(x - {moment}))*sin(pi*y)*{decay})"


def vortex_error(results):
    fields, moment = inner_points(results.fields()), results["time"]
    x, y, _ = np.pi * (fields["points"] + fields.get("mesh-displacement", 0) - [moment, 0, 0]).T
    exact = np.array([np.sin(x) * np.cos(y), -np.cos(x) * np.sin(y)]).T * math.exp(
        -0.04 * math.pi**2 * moment
    )
    return rms(fields["velocity"][:, :2] - exact - [1, 0])


class Time(EngineTest):
    def vortex_case(self, kind, count, *conditions):
        return self.case(
            block(self.folder, kind, count, jitter=0.15),
            fluid(0.02, keys=f"initial-velocity = {vortex(0)}"),
            boundary(SIDES, f"velocity = {vortex('t')}", *conditions),
            time(0.4, 0.4 / count),
            "[monitor inside]\npoint = (0.3, 0.6)",
        )

    def test_a_travelling_vortex_is_second_order_in_space_and_time(self):
        for algorithm in ALGORITHMS:
            coarse, fine = (
                vortex_error(self.solve(self.vortex_case("triangles", count), {"fluid.algorithm": algorithm}))
                for count in (20, 40)
            )
            self.assertGreater(math.log2(coarse / fine), 1.85, algorithm)
            self.assertLess(fine, 1e-3, algorithm)

    def test_the_order_in_time_alone(self):
        case = self.vortex_case("quadrilaterals", 8)
        for algorithm, scheme, order, margin in (
            ("coupled", "bdf2", 2, 0.03),
            ("piso", "bdf2", 2, 0.03),
            ("pimple", "euler", 1, 0.15),
        ):
            a, b, c = (
                self.solve(
                    case,
                    {
                        "fluid.algorithm": algorithm,
                        "time.scheme": scheme,
                        "time.step": step,
                        "numerics.tolerance": 1e-9,
                    },
                ).fields()["velocity"]
                for step in (0.02, 0.01, 0.005)
            )
            self.assertAlmostEqual(math.log2(rms(a - b) / rms(b - c)), order, delta=margin, msg=algorithm)

    def test_a_moving_mesh_keeps_second_order(self):
        wobble = "mesh-displacement = (0.1*sin(5*t)*sin(pi*y), 0.1*sin(7*t)*x^2)"
        coarse, fine = (
            vortex_error(self.solve(self.vortex_case("quadrilaterals", count, wobble))) for count in (12, 24)
        )
        self.assertGreater(math.log2(coarse / fine), 1.94)
        self.assertLess(fine, 4e-3)

    def test_a_sudden_start_gives_no_ringing_of_the_pressure(self):
        """A plug that accelerates at 3 m/s^2 from a jump needs rho a L at its inlet."""
        for algorithm in ALGORITHMS:
            results = self.solve(
                self.case(
                    block(self.folder, "quadrilaterals", 6),
                    fluid(1e-3, 2.0, f"algorithm = {algorithm}"),
                    boundary("x0", "velocity = (1 + 3*t, 0)"),
                    boundary("x1", "pressure = 0"),
                    boundary("y0; y1", "slip = true"),
                    time(0.04, 0.01),
                    monitor("x0"),
                )
            )
            np.testing.assert_allclose(
                results.column("x0.pressure"), 6, 0.05 if algorithm == "piso" else 1e-4
            )

    def test_steps_follow_the_courant_limit_and_land_on_the_outputs(self):
        """The plug moves 4 m through cells of 0.1 m, so at a Courant number of 0.5 it needs 80 steps."""
        results = self.solve(
            self.case(
                block(self.folder, "quadrilaterals", 10),
                fluid(1e-3),
                boundary("x0", "velocity = (8*t, 0)"),
                boundary("x1", "pressure = 0"),
                boundary("y0; y1", "slip = true"),
                time(1, 0.25, "max-courant = 0.5"),
                monitor("x1"),
            )
        )
        effort = results.summary["iterations"]["fluid"]
        self.assertEqual(results.column("time"), [0.25, 0.5, 0.75, 1])
        self.assertEqual(effort["algorithm"], "piso")
        self.assertTrue(75 <= effort["increments"] <= 100, effort)
        np.testing.assert_allclose(results.column("x1.flow-rate"), [2, 4, 6, 8], 1e-6)

    def test_piso_stays_right_when_its_step_is_far_too_long(self):
        case, settings = self.example("vortex-street"), {
            "parameters.n": 0.4,
            "time.step": 0.1,
            "time.end": 0.6,
        }
        self.assert_close(
            self.solve(case, {**settings, "fluid.algorithm": "piso"})["cylinder.force-x"],
            self.solve(case, settings)["cylinder.force-x"],
            0.01,
        )

    def test_a_run_resumes_on_another_number_of_ranks(self):
        moving = "mesh-displacement = (0, 0.1*sin(4*t)*sin(pi*x))"
        for keys, wall, steps in (
            ("algorithm = piso", "", "max-courant = 0.8"),
            ("", moving, ""),
            ("turbulence = k-omega-sst", moving, ""),
        ):
            case = self.case(
                block(self.folder, "triangles", 8, jitter=0.2),
                fluid(2e-3, keys=keys),
                boundary("x0", "flow-rate = 1"),
                boundary("x1", "pressure = 0"),
                boundary("y0", wall),
                time(0.4, 0.05, steps),
                monitor("y0"),
                "[numerics]\ntolerance = 1e-9",
            )
            first = self.solve(case, {"time.end": 0.2})
            done = flexure("run", case, "--output", first.folder, "--resume", "--ranks", 2)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assert_same_history(first, self.solve(case), 1e-4 if "piso" in keys else 1e-6)


class MovingMesh(EngineTest):
    def test_uniform_flow_stays_uniform(self):
        for kind, flow, keys in (
            ("triangles", (1, 0.5, 0), ""),
            ("hexahedra", (1, 0.5, 0.25), ""),
            ("quadrilaterals", (0, 1, 0), "plane = axisymmetric"),
        ):
            solid = kind == "hexahedra"
            wobble = f"(0.1*sin(9*t)*x*cos(3*y), 0.1*sin(7*t)*sin(3*x + z), {'0.1*t*x*y' if solid else 0})"
            results = self.solve(
                self.case(
                    block(self.folder, kind, 5, jitter=0.2),
                    fluid(1e-3, keys=f"initial-velocity = {flow}\n{keys}"),
                    boundary(
                        SIDES + "; z0; z1" * solid, f"velocity = {flow}", f"mesh-displacement = {wobble}"
                    ),
                    time(0.5, 0.1),
                )
            )
            fields = results.fields()
            self.assertGreater(np.abs(fields["mesh-displacement"]).max(), 0.05)
            self.assertLess(np.abs(fields["velocity"] - flow).max(), 1e-11, kind)
            self.assertLess(np.abs(fields["pressure"]).max(), 1e-10, kind)

    def test_a_piston_drives_out_its_volume_and_feels_the_inertia(self):
        """It travels 0.3 t^2 along slip walls, so the force is the remaining mass times 0.6 m/s^2."""
        for ranks in (1, 2):
            results = self.solve(
                self.case(
                    block(self.folder, "triangles", 8, jitter=0.2),
                    fluid(1e-3, 5.0),
                    time(1, 0.05),
                    boundary("x0", "mesh-displacement = (0.3*t^2, 0)"),
                    boundary("x1", "pressure = 0"),
                    boundary("y0; y1", "slip = true"),
                    monitor("x0"),
                    monitor("x1"),
                ),
                ranks=ranks,
            )
            self.assert_close(results["x1.flow-rate"], 0.6, 1e-6)
            self.assert_close(results["x0.force-x"], -5 * 0.7 * 0.6, 0.05**2)
            self.assertAlmostEqual(results["x0.flow-rate"], 0, 12)

    def test_monitors_stay_in_space_until_a_wall_covers_them(self):
        """Ahead of the piston, p = rho a (1 - x)."""
        results = self.solve(
            self.case(
                block(self.folder, "quadrilaterals", 8),
                fluid(1e-3, 5.0),
                time(1, 0.05),
                boundary("x0", "mesh-displacement = (0.3*t^2, 0)"),
                boundary("x1", "pressure = 0"),
                boundary("y0; y1", "slip = true"),
                "[monitor ahead]\npoint = (0.5, 0.4)\n[monitor behind]\npoint = (0.1, 0.4)",
                "[monitor axis]\nline = (0, 0.4); (0.8, 0.4)\nsamples = 5",
            ),
            ranks=2,
        )
        self.assert_close(results["ahead.pressure"], 3 * 0.5, 0.005)
        self.assert_close(results["ahead.mesh-displacement-x"], 0.3 * 0.5 / 0.7, 1e-6)
        self.assert_close(results["behind.pressure"], 3 * 0.7, 0.005)
        np.testing.assert_allclose(
            [row["pressure"] for row in results.line("axis")], [np.nan, np.nan, 1.8, 1.2, 0.6], 0.005
        )

    def test_a_squeezed_film_gives_the_force_of_lubrication(self):
        """F = mu V L^3 / h^3 on a plate of length L; the mesh is one half."""
        results = self.solve(
            self.case(
                block(self.folder, "quadrilaterals", (24, 16), mapping=stretched(1.0, 0.02)),
                fluid(1.0, 1e-3),
                boundary("y1", "mesh-displacement = (0, -0.01*t)"),
                boundary("x0", "symmetry = true"),
                boundary("x1", "pressure = 0"),
                time(1, 0.25),
                monitor("y1"),
            )
        )
        self.assert_close(results["y1.force-y"], 0.01 * 2**3 / 0.01**3 / 2, 0.01)

    def test_small_cells_move_with_the_wall(self):
        """The cylinder moves by 20 times the thickness of its cells, which hardly change."""
        results = self.solve(
            self.example("vortex-street"),
            {
                "boundary cylinder.mesh-displacement": "(0, t)",
                "time.end": 0.04,
                "time.step": 0.02,
                "parameters.n": 0.75,
            },
        )
        fields = results.fields()
        height = np.linalg.norm(fields["points"] - [0.2, 0.2, 0], axis=1) - 0.05
        near = (height > 1e-6) & (height < 0.003)
        strain = np.linalg.norm(fields["mesh-displacement"][near] - [0, 0.04, 0], axis=1) / height[near]
        self.assertLess(strain.max(), 0.15)

    def test_a_mesh_that_turns_inside_out_stops_the_run(self):
        results = self.assert_fails(
            3,
            self.case(
                block(self.folder, "quadrilaterals", 4),
                fluid(1.0),
                boundary("x0", "mesh-displacement = (t, 0)"),
                boundary("x1", "pressure = 0"),
                time(2, 0.4),
            ),
            "inside out",
            "t = 1.2 s",
        )
        self.assertEqual(results.column("time"), [0.4, 0.8])


if __name__ == "__main__":
    unittest.main()
