"""Heat and pore fluid across contacts, against resistances in series."""

from math import exp, log, pi

from bodies import HEAD, brick, elastic
from engine import EngineTest
from flows import boundary, monitor

E, ALPHA = 100e9, 1e-5
K_LOW, K_UP = 50.0, 20.0
RESISTANCE = 1 / K_LOW + 1 / K_UP  # of the two unit blocks
PAIR = "[contact joint]\npatches = low-y1; up-y0\n"
ENDS = boundary("low-y0", "temperature = 400") + boundary("up-y1", "temperature = 300")


def material(name, conductivity, expansion=0.0, more=""):
    thermal = f"conductivity = {conductivity}\n"
    if expansion:
        thermal += f"thermal-expansion = {expansion}\nreference-temperature = 300\n"
    return elastic(name, E, 0, more=thermal + more)


class Stack(EngineTest):
    """Two unit blocks, "up" on "low", whose meshes do not match."""

    def stack(self, *parts, gap=0.0, solid=False, expansion=0.0, more="", simplices=True):
        if solid:
            blocks = brick("low", (0, 0, 0), (1, 1, 1), (2, 2, 2), True)
            blocks += brick("up", (0, 1 + gap, 0), (1, 2 + gap, 1), (3, 2, 3))
        else:
            blocks = brick("low", (0, 0), (1, 1), (4, 4), simplices)
            blocks += brick("up", (0, 1 + gap), (1, 2 + gap), (7, 3))
        return self.case(
            self.write("stack.geo", HEAD + blocks),
            material("low", K_LOW, expansion, more),
            material("up", K_UP, 0.0, more),
            "[numerics]\ntolerance = 1e-9",
            *map(monitor, ("low-y0", "low-y1", "up-y0", "up-y1")),
            *parts,
        )

    def clamped(self, top, *parts, **options):
        return self.stack(
            "[heat]\n[solid]\nplane = stress",
            PAIR,
            "[boundary foot]\npatches = low-y0\ndisplacement-y = 0",
            f"[boundary head]\npatches = up-y1\n{top}",
            boundary("low-x0; up-x0", "symmetry = true"),
            *parts,
            **options,
        )


class HeatAlone(Stack):
    def test_a_bond_conducts_perfectly_or_with_its_conductance(self):
        for solid, ranks in ((False, 1), (False, 2), (True, 2)):
            case = self.stack("[heat]", PAIR + "bonded = true", ENDS, solid=solid)
            with self.subTest(solid=solid, ranks=ranks):
                results = self.solve(case, ranks=ranks)
                self.assert_close(results["up-y1.heat-flow"], 100 / RESISTANCE, 1e-4)
                self.assertEqual(results.summary["warnings"], [])
                results = self.solve(case, {"contact joint.conductance": "25 W/(m^2 K)"}, ranks)
                flow = 100 / (RESISTANCE + 1 / 25)
                self.assert_close(results["up-y1.heat-flow"], flow, 1e-6)
                self.assert_close(results["low-y1.heat-flow"], flow, 1e-6)
                self.assert_close(
                    results["low-y1.temperature"] - results["up-y0.temperature"], flow / 25, 1e-6
                )

    def test_sides_conduct_only_within_a_ten_thousandth_of_the_model(self):
        self.assert_close(
            self.solve(self.stack("[heat]", PAIR, ENDS, gap=2e-4))["up-y1.heat-flow"], 100 / RESISTANCE, 1e-4
        )
        apart = self.solve(self.stack("[heat]", PAIR, ENDS, gap=2.5e-4))
        self.assertLess(abs(apart["up-y1.heat-flow"]), 1e-6)
        self.assert_warned(apart, "do not touch")

    def test_a_body_takes_its_level_from_its_neighbour(self):
        heated = boundary("low-y0", "heat-flux = 1000") + boundary("up-y1", "temperature = 300")
        results = self.solve(self.stack("[heat]", PAIR + "bonded = true", heated))
        self.assert_close(results["low-y0.temperature"] - 300, 1000 * RESISTANCE, 1e-4)
        self.assert_fails(2, self.stack("[heat]", PAIR, heated, gap=0.01), "no temperature is prescribed")

    def test_an_even_temperature_converges(self):
        results = self.solve(
            self.stack("[heat]", PAIR + "bonded = true", boundary("up-y1", "temperature = 300"))
        )
        self.assert_close(results["low-y0.temperature"], 300, 1e-9)

    def test_two_good_conductors_level_out_at_the_rate_of_their_contact(self):
        """The difference decays as exp(-2 h t / (rho c L)), and no heat is lost."""
        case = self.stack(
            "[heat]\ninitial-temperature = y < 1 ? 400 : 300",
            "[time]\nend = 50\nstep = 0.5\nwrite-every = 100",
            PAIR + "bonded = true\nconductance = 0.01",
            more="density = 1\nspecific-heat = 1",
            simplices=False,
        )
        results = self.solve(case, ranks=2)
        low, up = results["low-y0.temperature"], results["up-y1.temperature"]
        self.assert_close(low - up, 100 * exp(-1), 2e-3)
        self.assert_close(low + up, 700, 1e-5)

    def test_a_tube_in_a_sleeve_has_the_logarithmic_resistance(self):
        script = brick("low", (1, 0), (2, 1), (12, 3), True) + brick("up", (2, 0), (3, 1), (10, 5))
        case = self.case(
            self.write("tube.geo", HEAD + script),
            "[heat]\n[solid]\nplane = axisymmetric",
            material("low", K_LOW),
            material("up", K_UP),
            "[contact fit]\npatches = low-x1; up-x0\nbonded = true\nconductance = 100",
            boundary("low-x0", "temperature = 400"),
            boundary("up-x1", "temperature = 300"),
            monitor("up-x1"),
        )
        resistance = (log(2) / K_LOW + 1 / (100 * 2) + log(1.5) / K_UP) / (2 * pi)
        self.assert_close(self.solve(case)["up-x1.heat-flow"], 100 / resistance, 1e-3)


class WithASolid(Stack):
    def test_a_contact_conducts_while_it_is_pressed_and_not_once_it_is_pulled_open(self):
        for ranks in (1, 2):
            pressed = self.solve(
                self.clamped("pressure = 1e6", ENDS), {"contact joint.conductance": 25}, ranks
            )
            self.assert_close(pressed["up-y1.heat-flow"], 100 / (RESISTANCE + 1 / 25), 1e-6)
            self.assertEqual(pressed.summary["warnings"], [])
            pulled = self.solve(self.clamped("displacement-y = 1e-5", ENDS), ranks=ranks)
            self.assertLess(abs(pulled["up-y1.heat-flow"]), 1e-6)

    def test_sides_that_only_rest_on_each_other_conduct(self):
        results = self.solve(self.clamped("displacement-y = 0", ENDS))
        self.assert_close(results["up-y1.heat-flow"], 100 / RESISTANCE, 1e-4)

    def test_expansion_closes_a_gap_and_the_heat_that_then_flows_eases_the_pressure(self):
        gap = 5e-4
        flow = 100 / RESISTANCE
        growth = ALPHA * (100 - 0.5 * flow / K_LOW)
        for ranks in (1, 2):
            results = self.solve(
                self.clamped("displacement-y = 0", ENDS, gap=gap, expansion=ALPHA), ranks=ranks
            )
            self.assert_close(results["up-y1.heat-flow"], flow, 2e-3)
            self.assert_close(results["up-y1.force-y"], -E * (growth - gap) / 2, 5e-3)

    def test_a_gap_that_closes_only_while_it_is_open_has_no_steady_state(self):
        """Barber's rod: insulated it grows by 1 mm, and conducting by 0.857 mm."""
        self.assert_fails(
            2,
            self.clamped("displacement-y = 0", ENDS, gap=9.3e-4, expansion=ALPHA),
            "[contact joint]",
            "no steady state",
        )
        wider = self.solve(self.clamped("displacement-y = 0", ENDS, gap=1.05e-3, expansion=ALPHA))
        self.assertLess(abs(wider["up-y1.heat-flow"]), 1e-6)

    def test_a_heated_body_may_be_cooled_through_a_contact_that_has_yet_to_close(self):
        heated = boundary("low-y0", "heat-flux = 1000") + boundary("up-y1", "temperature = 300")
        results = self.solve(self.clamped("displacement-y = -2e-3", heated, gap=1e-3))
        self.assert_close(results["low-y0.temperature"] - 300, 1000 * RESISTANCE, 1e-4)
        self.assert_fails(2, self.clamped("displacement-y = 0", heated, gap=1e-3), "does not stay closed")

    def test_heat_follows_a_contact_in_time_and_resumes(self):
        """The blocks store next to no heat, so each step is steady."""
        case = self.clamped(
            "displacement-y = 1e-4*(t - 1.5)*(3.5 - t)",
            ENDS,
            "[time]\nend = 4\nstep = 1",
            more="density = 1e-3\nspecific-heat = 1e-3",
        )
        settings = {"heat.initial-temperature": 300}
        results = self.solve(case, settings)
        for flow, closed in zip(results.column("up-y1.heat-flow"), (1, 0, 0, 1)):
            self.assertAlmostEqual(flow * RESISTANCE / 100, closed, delta=1e-4)
        self.assert_same_history(self.resumed(case, settings, {"time.end": 2}, ranks=2), results, 1e-6)

    def test_a_crack_conducts_until_it_is_broken(self):
        """Its law lets go at an opening of 0.2 mm."""
        script = """
            Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {0, 1, 0, 1, 1};
            BooleanFragments{Surface{1, 2}; Delete;}{}
            Physical Surface("bar") = {1, 2}; Mesh.MeshSizeMax = 0.5;
        """
        levels = "".join(
            f'Physical Curve("{name}") = Curve In BoundingBox{{-1, {y - 0.01}, -1, 2, {y + 0.01}, 1}};\n'
            for y, name in enumerate(("foot", "bond", "head"))
        )
        case = self.case(
            self.write("bar.geo", HEAD, script, levels),
            "[heat]\n[solid]",
            material("bar", K_LOW),
            "[cohesive bond]\nstrength = 1e6\nfracture-energy = 100",
            boundary("foot", "temperature = 400", "displacement = (0, 0)"),
            boundary("head", "temperature = 300", "displacement = (0, 1.8e-4)"),
            monitor("head"),
        )
        self.assert_close(self.solve(case)["head.heat-flow"], 100 * K_LOW / 2, 1e-4)
        broken = self.solve(case, {"boundary head.displacement": "(0, 2.2e-4)"})
        self.assertLess(abs(broken["head.heat-flow"]), 1e-4)

    def test_a_rigid_shape_has_no_conductance(self):
        rigid = "[contact floor]\npatches = low-y0\nrigid = plane\norigin = (0, 0)\nnormal = (0, 1)"
        self.assert_fails(
            2, self.stack("[heat]\n[solid]", ENDS, rigid, "conductance = 5"), "[contact floor] conductance"
        )


class PoreFluid(Stack):
    def test_it_seeps_through_a_bond(self):
        case = self.stack(
            "[pore-pressure]\n[solid]",
            PAIR + "bonded = true",
            boundary("low-y0", "pore-pressure = 1000", "displacement = (0, 0)"),
            boundary("up-y1", "pore-pressure = 0"),
            more="permeability = 1e-12\npore-fluid-viscosity = 1e-3",
        )
        results = self.solve(case, ranks=2)
        self.assert_close(results["up-y1.flow-rate"], 1e-9 * 1000 / 2, 1e-4)
        self.assertEqual(results.summary["warnings"], [])
