"""Physics and analyses in combination, each against a closed form."""

from math import pi, sqrt

from blocks import block
from bodies import HEAD, brick, elastic
from engine import EngineTest
from flows import boundary, monitor
from materials import STEEL, E

DEPTH, DENSITY = 0.01, 8000
BENDING = E * DEPTH**3 / 12


class BondedBeam(EngineTest):
    """A beam 1 m long, of two parts whose meshes do not match."""

    def beam(self, *parts):
        script = brick("root", (0, 0), (0.4, DEPTH), (60, 4)) + brick("tip", (0.4, 0), (1, DEPTH), (70, 3))
        return self.case(
            self.write("beam.geo", HEAD + script),
            "[solid]\nplane = stress",
            STEEL,
            "[contact splice]\npatches = root-x1; tip-x0\nbonded = true",
            *parts,
        )

    def assert_frequencies(self, found, roots):
        self.assertEqual(len(found), len(roots))
        for frequency, root in zip(found, roots):
            self.assert_close(frequency, root**2 / (2 * pi) * sqrt(BENDING / (DENSITY * DEPTH)), 5e-3)

    def test_it_has_the_frequencies_and_buckling_loads_of_a_whole_one(self):
        case = self.beam(
            boundary("root-x0", "displacement = (0, 0)"),
            boundary("tip-x1", "force = (-1000, 0)"),
            "[modes]\nfrequencies = 3\nbuckling = 2",
        )
        for ranks in (1, 2):
            summary = self.solve(case, ranks=ranks).summary
            self.assert_frequencies(summary["frequencies"], (1.87510, 4.69409, 7.85476))
            for factor, waves in zip(summary["buckling-factors"], (1, 3), strict=True):
                self.assert_close(1000 * factor, (waves * pi / 2) ** 2 * BENDING, 5e-3)

    def test_free_it_has_three_rigid_motions_and_not_six(self):
        for ranks in (1, 2):
            found = self.solve(self.beam("[modes]\nfrequencies = 5"), ranks=ranks).summary["frequencies"]
            self.assertEqual(found[:3], [0, 0, 0])
            self.assert_frequencies(found[3:], (4.73004, 7.85320))

    def test_sides_that_may_part_have_no_modes(self):
        case = self.beam(boundary("root-x0", "displacement = (0, 0)"), "[modes]\nfrequencies = 1")
        self.assert_fails(2, case, "[modes]", "[contact splice]", settings={"contact splice.bonded": "false"})


MODULUS, ALPHA, PRESSURE = 1e4, 1e-4, 10.0
WATER = "[material water]\nregions = {}\nlaw = newtonian\ndensity = 1000\nviscosity = 1\n"
THERMAL = f"conductivity = 2\nthermal-expansion = {ALPHA}\nreference-temperature = 300\ndensity = 1000\n"


class HeatInAFlow(EngineTest):
    """A bar on x < 1/2, held at x = 0, and a column of fluid beyond it, between walls without friction."""

    def column(self, *parts, more=""):
        return self.case(
            block(self.folder, "quadrilaterals", (8, 2), (1, 0.25), jitter=0.1),
            "[solid]\nplane = stress\n[fluid]",
            elastic("first", MODULUS, 0, more=THERMAL + more),
            WATER.format("second"),
            "[boundary foot]\npatches = x0\ndisplacement-x = 0",
            boundary("y0; y1", "symmetry = true"),
            "[monitor face]\npoint = (0.5, 0.1, 0)",
            monitor("x1"),
            *parts,
        )

    def test_a_bar_that_heats_up_pumps_the_fluid_out(self):
        """It grows evenly at alpha L q / (rho c). The Courant limit divides the flow's steps alone."""
        case = self.column(
            "[heat]\ninitial-temperature = 300\n[time]\nend = 20\nstep = 1\nwrite-every = 100",
            boundary("x1", "pressure = 0"),
            more="specific-heat = 1\nheat-source = 10000",
        )
        speed = ALPHA * 0.5 * 10
        for ranks, settings in (
            (1, {}),
            (2, {}),
            (1, {"time.end": 120, "time.step": 6, "time.max-courant": 0.01}),
        ):
            with self.subTest(ranks=ranks, settings=settings):
                results = self.solve(case, settings | {"material first.poissons-ratio": 0}, ranks)
                self.assert_close(results["face.temperature"] - 300, 10 * results["time"], 1e-5)
                self.assert_close(results["face.displacement-x"], speed * results["time"], 1e-3)
                self.assert_close(results["x1.flow-rate"], speed * 0.25, 1e-3)
                self.assert_warned(results, "wetted faces with no thermal condition")
        self.assertGreater(results.summary["iterations"]["coupling"]["increments"], 20)

    def test_heat_alone_cannot_act_in_a_fluid(self):
        case = self.case(
            block(self.folder, "quadrilaterals", 2), "[heat]\n[fluid]", WATER.format("first; second")
        )
        self.assert_fails(2, case, "[fluid]", "[heat]", "only in solids")


class ContactInAFlow(EngineTest):
    """A fluid presses a bar through a gap on to a stop, whose mesh does not match."""

    GAP = 1e-3

    def piston(self, pressure, *parts):
        script = brick("stop", (-0.25 - self.GAP, 0), (-self.GAP, 0.25), (3, 3))
        script += brick("bar", (0, 0), (0.5, 0.25), (4, 2)) + brick("pool", (0.5, 0), (1, 0.25), (5, 3))
        return self.case(
            self.write("piston.geo", HEAD + script),
            "[solid]\nplane = stress\n[fluid]",
            elastic("stop", MODULUS, 0, more=THERMAL if "[heat]" in parts else "density = 1000\n"),
            elastic("bar", MODULUS, 0, more=THERMAL if "[heat]" in parts else "density = 1000\n"),
            WATER.format("pool"),
            "[contact seat]\npatches = stop-x1; bar-x0",
            "[boundary foot]\npatches = stop-x0\ndisplacement-x = 0",
            "[boundary spring]\npatches = bar-x0\nspring-stiffness = 2000",
            boundary("stop-y0; stop-y1; bar-y0; bar-y1; pool-y0; pool-y1", "symmetry = true"),
            boundary("pool-x1", f"pressure = {pressure}"),
            monitor("stop-x0"),
            monitor("bar-x1"),
            *parts,
        )

    def seat_pressure(self, pressure, growth=0.0):
        """The spring takes k times the travel of the bar's end, the gap plus the stop's shortening."""
        return max((pressure - 2000 * (self.GAP - growth)) / (1 + 2000 * 0.25 / MODULUS), 0)

    def test_the_stop_carries_what_the_spring_does_not(self):
        for ranks in (1, 2):
            results = self.solve(self.piston(PRESSURE), ranks=ranks)
            seat = self.seat_pressure(PRESSURE)
            self.assert_close(results["stop-x0.force-x"], seat * 0.25, 1e-3)
            travel = self.GAP + (0.25 * seat + 0.5 * PRESSURE) / MODULUS
            self.assert_close(results["bar-x1.displacement-x"], -travel, 2e-3)
            self.assertEqual(results.summary["warnings"], [])

    def test_it_closes_and_opens_again_in_time(self):
        """The pressure changes too slowly for the fluid's inertia to count."""
        case = self.piston(
            f"{PRESSURE}*sin(pi*t/2000)^2", "[time]\nend = 2000\nstep = 100\nwrite-every = 100"
        )
        settings = {"coupling.reduction": 1e-6}
        results = self.solve(case, settings, ranks=2)
        self.assert_close(results.at(1000)["stop-x0.force-x"], self.seat_pressure(PRESSURE) * 0.25, 1e-3)
        self.assertLess(abs(results.at(100)["stop-x0.force-x"]), 1e-6)
        self.assertLess(abs(results["stop-x0.force-x"]), 1e-6)
        resumed = self.resumed(case, settings, {"time.end": 1000})
        self.assert_close(resumed.at(1500)["stop-x0.force-x"], results.at(1500)["stop-x0.force-x"], 1e-4)

    def test_heat_crosses_the_contact_that_the_flow_closes(self):
        """The wetted end is cooled through a film. The warm stop grows towards the bar."""
        thermal = (
            "[heat]",
            boundary("stop-x0", "temperature = 302"),
            boundary("bar-x1", "heat-transfer-coefficient = 8", "ambient-temperature = 300"),
        )
        flux = 2 / (0.75 / 2 + 1 / 8)
        growth = ALPHA * 0.25 * (2 - flux * 0.125 / 2)
        for ranks in (1, 2):
            results = self.solve(self.piston(PRESSURE, *thermal), ranks=ranks)
            self.assert_close(results["bar-x1.heat-flow"], flux * 0.25, 1e-4)
            self.assert_close(results["stop-x0.force-x"], self.seat_pressure(PRESSURE, growth) * 0.25, 1e-3)
            self.assertEqual(results.summary["warnings"], [])
        self.assertLess(abs(self.solve(self.piston(1.0, *thermal))["bar-x1.heat-flow"]), 1e-6)
