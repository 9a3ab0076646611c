"""Flows on the mesh that is chosen with no setting, and the warnings on meshes that are too coarse."""

from engine import EngineTest
from flows import boundary, fluid, monitor


class AutomaticFlowMesh(EngineTest):
    def flow(self, shape, viscosity, patches, *sections):
        return self.case(
            self.write("shape.geo", 'SetFactory("OpenCASCADE");', shape),
            fluid(viscosity, keys="check-stability = false"),
            *(f"[patch {name}]\nwhere = {where}" for name, where in patches.items()),
            *sections,
        )

    def test_cavity(self):
        """Botella and Peyret's least velocity on the middle line, at a Reynolds number of 1000."""
        case = self.flow(
            "Rectangle(1) = {0, 0, 0, 1, 1};",
            1e-3,
            {"lid": "y > 0.99999"},
            boundary("lid", "velocity = (1, 0)"),
            "[monitor least]\npoint = (0.9092, 0.5)",
        )
        results = self.solve(case)
        self.assert_close(results["least.velocity-y"], -0.52708, 0.01)
        self.assert_warned(results, "too coarse", False)
        for ranks in (1, 2):
            self.assert_warned(self.solve(case, {"mesh.size": 0.05}, ranks), "too coarse")

    def test_cylinder(self):
        """Schaefer and Turek's case 2D-1."""
        results = self.solve(
            self.flow(
                "Rectangle(1) = {0, 0, 0, 2.2, 0.41}; Disk(2) = {0.2, 0.2, 0, 0.05};"
                "BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }",
                1e-3,
                {"in": "x < 1e-6", "out": "x > 2.19999", "cylinder": "(x - 0.2)^2 + (y - 0.2)^2 < 0.0026"},
                boundary("in", "velocity = (1.2 * y * (0.41 - y) / 0.41^2, 0)"),
                boundary("out", "pressure = 0"),
                monitor("cylinder"),
            )
        )
        self.assert_close(500 * results["cylinder.force-x"], 5.57954, 8e-4)
        self.assert_close(500 * results["cylinder.force-y"], 0.010619, 0.045)

    def test_channel_between_two_pressures(self):
        case = self.flow(
            "Rectangle(1) = {0, 0, 0, 5, 1};",
            1e-2,
            {"in": "x < 1e-6", "out": "x > 4.99999"},
            boundary("in", "pressure = 0.6"),
            boundary("out", "pressure = 0"),
            monitor("out"),
        )
        results = self.solve(case)
        self.assert_close(results["out.flow-rate"], 1, 0.005)
        self.assert_warned(results, "enters at a given pressure", False)
        self.assert_warned(self.solve(case, {"mesh.size": 0.1}), "enters at a given pressure")
