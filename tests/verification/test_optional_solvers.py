"""A PETSc without CHOLMOD, MUMPS or hypre gives the same answers."""

import itertools
import os
from unittest import mock

from blocks import block
from engine import SCHEMES, EngineTest, as_options, flexure
from flows import boundary, fluid
from materials import E, NU, STEEL

ALL = "cholmod,mumps,hypre"


def without(solvers):
    return mock.patch.dict(os.environ, FLEXURE_HIDE_SOLVERS=solvers)


class OptionalSolvers(EngineTest):
    def pulled_bar(self, side):
        return self.case(
            block(self.folder, "hexahedra", 4, side, jitter=0.1),
            STEEL,
            "[solid]\n[numerics]\ntolerance = 1e-10",
            boundary("x0; y0; z0", "symmetry = true"),
            boundary("x1", "traction = (1e6, 0, 0)"),
            f"[monitor corner]\npoint = ({side}, {side}, {side})",
        )

    def sheared_fluid(self, kind, *more):
        """Couette's flow, whose velocity is linear."""
        across, velocity, point = (
            ("; z0; z1", "(y, 0, 0)", "(0.4, 0.3, 0.5)")
            if kind == "hexahedra"
            else ("", "(y, 0)", "(0.4, 0.3)")
        )
        return self.case(
            block(self.folder, kind, 6),
            fluid(1),
            "[numerics]\ntolerance = 1e-9",
            boundary("x0; x1; y0; y1" + across, f"velocity = {velocity}"),
            f"[monitor inside]\npoint = {point}",
            *more,
        )

    def test_the_switch_hides_them(self):
        for case, solver, word in (
            (self.pulled_bar, "direct", "cholmod"),
            (self.sheared_fluid, "iterative", "hypre"),
        ):
            path = case(1.0) if solver == "direct" else case("quadrilaterals", "[time]\nstep = 1\nend = 1")
            with without(ALL):
                done = flexure(
                    "run", path, *as_options({"numerics.linear-solver": solver}), "--", "-options_view"
                )
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertIn("-skip_petscrc", done.stdout)
            self.assertNotRegex(done.stdout, f"mat_{word}|pc_type {word}")

    def test_a_solid_is_still_factorised(self):
        for (hidden, ranks, side), scheme in itertools.product(
            ((ALL, 1, 1e-6), (ALL, 2, 1), ("cholmod", 1, 1)), SCHEMES
        ):
            with self.subTest(hidden=hidden, ranks=ranks, scheme=scheme), without(hidden):
                settings = {"numerics.discretisation": scheme, "numerics.linear-solver": "direct"}
                results = self.solve(self.pulled_bar(side), settings, ranks)
                self.assert_close(results["corner.displacement-x"], side * 1e6 / E, 1e-7)
                self.assert_close(results["corner.displacement-y"], -NU * side * 1e6 / E, 1e-7)
                self.assertEqual(results.summary["iterations"]["solid"]["solver"], "direct")

    def test_contact_with_multigrid(self):
        case, settings = self.example("punch"), {"parameters.n": 0.5, "numerics.linear-solver": "iterative"}
        with without(ALL):
            results = self.solve(case, settings)
        self.assert_same_history(results, self.solve(case, settings), 1e-4)

    def test_flow(self):
        for solver, algorithm, ranks in (
            ("direct", "coupled", 2),
            ("direct", "simple", 1),
            ("iterative", "simple", 2),
        ):
            with self.subTest(solver=solver, algorithm=algorithm), without(ALL):
                settings = {"numerics.linear-solver": solver, "fluid.algorithm": algorithm}
                results = self.solve(self.sheared_fluid("hexahedra"), settings, ranks)
                self.assert_close(results["inside.velocity-x"], 0.3, 1e-6)

    def test_moving_mesh(self):
        case = self.case(
            block(self.folder, "quadrilaterals", 8),
            fluid(1),
            "[numerics]\ntolerance = 1e-9\n[time]\nstep = 0.1\nend = 0.2",
            boundary("y1", "velocity = (1, 0)", "mesh-displacement = (0.1*t*sin(pi*x), 0)"),
            "[monitor inside]\npoint = (0.4, 0.7)",
        )
        expected = self.solve(case)
        for solver in ("direct", "iterative"):
            with self.subTest(solver), without(ALL):
                results = self.solve(case, {"numerics.linear-solver": solver})
                self.assert_close(results["inside.velocity-x"], expected["inside.velocity-x"], 1e-5)
