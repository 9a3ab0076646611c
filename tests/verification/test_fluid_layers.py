"""Layers of thin cells along walls, and flow on them."""

import unittest

import numpy as np

from engine import EngineTest
from flows import boundary, fluid, monitor

CHANNEL = """
    SetFactory("OpenCASCADE");
    Rectangle(1) = {0, 0, 0, 2.2, 0.41};
    Disk(2) = {0.2, 0.2, 0, 0.05};
    BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
    e = 1e-3;
    Physical Surface("channel") = {3};
    Physical Curve("inlet") = Curve In BoundingBox{-e, -e, -e, e, 1, e};
    Physical Curve("outlet") = Curve In BoundingBox{2.2 - e, -e, -e, 3, 1, e};
    Physical Curve("cylinder") = Curve In BoundingBox{0.1, 0.1, -e, 0.3, 0.3, e};
    Physical Curve("walls") = {Curve In BoundingBox{-e, -e, -e, 3, e, e},
                               Curve In BoundingBox{-e, 0.4, -e, 3, 1, e}};
"""


class Layers(EngineTest):
    def channel(self):
        return self.case(
            self.write("channel.geo", CHANNEL),
            "size = 0.025",
            fluid(1e-3),
            "[patch cylinder]\nsize = 4 mm\nlayers = 6\nfirst-layer = 0.5 mm\nlayer-growth = 1.3",
            "[patch walls]\nlayers = 3\nfirst-layer = 4 mm",
            boundary("inlet", "velocity = (1.2*y*(0.41 - y)/0.41^2, 0)"),
            boundary("outlet", "pressure = 0"),
            monitor("cylinder"),
        )

    def test_layers_have_the_thickness_asked_for_and_give_the_drag(self):
        results = self.solve(self.channel())
        points = results.fields()["points"]
        for heights, first, growth, count in (
            (np.linalg.norm(points - [0.2, 0.2, 0], axis=1) - 0.05, 5e-4, 1.3, 6),
            (points[:, 1], 4e-3, 1.2, 3),
            (0.41 - points[:, 1], 4e-3, 1.2, 3),
        ):
            levels = np.cumsum([0] + [first * growth**i for i in range(count)])
            counts = [np.sum(np.abs(heights - level) < 0.02 * first) for level in levels]
            self.assertEqual(counts, counts[:1] * len(levels))
            self.assertEqual(np.sum(heights < levels[-1] + 0.02 * first), sum(counts))
        self.assert_close(results["cylinder.force-x"] * 500, 5.579535, 0.01)

    def test_layers_that_cannot_be_made_are_refused(self):
        self.assert_fails(2, self.channel(), "thicker than the model", settings={"patch walls.layers": 60})
        wanted = {"patch walls.layers": 3, "patch walls.first-layer": "0.1 mm"}
        done, results = self.attempt(self.example("cavity"), wanted)
        if done.returncode == 0:  # Gmsh 4.15 lays them, though the script fixes the cells
            self.assertGreaterEqual(np.sum(np.abs(results.fields()["points"][:, 1] - 1e-4) < 2e-6), 60)
        else:
            self.assertEqual((done.returncode, "layers" in done.stderr), (2, True), done.stderr)
        box = self.write("box.geo", 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1};')
        self.assert_fails(
            2,
            self.case(box, "size = 0.5", fluid(1.0)),
            "only in 2-D",
            settings={**wanted, "patch walls.faces": 1},
        )


if __name__ == "__main__":
    unittest.main()
