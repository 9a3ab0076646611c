#!/usr/bin/python3
"""The figures of the studies and lessons: validate_studies.py [bands] [adapt] [paper] [lessons]."""

import re
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))

import calculix  # noqa: E402
from engine import SOURCE, flexure  # noqa: E402
from studies import PLATE, PROBLEMS, StudyTest, kirsch_plate  # noqa: E402

# The lesson, the largest difference from its references in percent, and the settings under which they hold.
LESSONS = [
    ("examples/backward-step", 5),
    ("examples/bracket", 2),
    ("examples/cantilever-modes", 0.75),
    ("examples/cavity", 1.75),
    ("examples/cavity", 1.75, "material oil.viscosity=10 Pa s"),
    ("examples/consolidation", 1),
    ("examples/hot-sphere", 10),
    ("examples/hot-sphere", 1, "time.step=0.1 s"),
    ("examples/flag-swing", 4, "solid.gravity=(0, -0.2) m/s^2", "time.end=2 s"),
    ("examples/micro-beam", 2),
    ("examples/perforated-plate", 0.75),
    ("examples/viscoelastic-tube", 1),
    ("examples/vortex-street", 10),
    ("starters/beam", 1),
    ("starters/tube", 5),
    ("examples/double-cantilever", 15),
    ("examples/flag", 8),
    ("examples/punch", 2),
    ("starters/channel", 0.025, "parameters.speed=0.05 mm/s"),
]


class Validation(StudyTest):
    def bands(self) -> None:
        for problem in PROBLEMS:
            with self.subTest(problem.name):
                print(self.assert_band_holds(problem), flush=True)

    def adapt(self) -> None:
        """Kirsch's hole, a twentieth of the plate's width. Uniform cells shrink to match it."""
        case = self.shape(PLATE, "[parameters]\nw = 20\nh = 1", kirsch_plate())
        study = self.study(case, "--adapt", "--quantity", "rim.stress-xx")
        cells, error = (
            study["levels"][-1]["cells"],
            study["quantities"]["rim.stress-xx"]["values"][-1] / 3e6 - 1,
        )
        print(f"adapted: {cells} cells, {error:+.2%}")
        self.assertLess(abs(error), 0.01)
        for refinement in (2, 4, 6, 8, 12, 16):
            uniform = self.solve(case, {"mesh.refinement": refinement})
            error = uniform["rim.stress-xx"] / 3e6 - 1
            print(f"uniform: {uniform.summary['cells']} cells, {error:+.2%}", flush=True)
            if abs(error) < 0.01:
                break
        self.assertGreater(uniform.summary["cells"], 4 * cells)

    def paper(self) -> None:
        """Cardiff and others (2018) find second order on the sphere, and a plate that stops changing."""
        sphere = self.study(self.example("hot-sphere"), "--refine", "--by", "n")["quantities"][
            "inner.von-mises"
        ]
        print("hot-sphere:", sphere, flush=True)
        self.assertAlmostEqual(sphere["order"], 2, delta=0.4)
        self.assertLess(abs(sphere["values"][-1] - 307.974e6), sphere["band"])
        self.assertLess(sphere["band"], 0.25e6)
        plate = self.study(
            self.example("perforated-plate"),
            "--refine",
            "--by",
            "n",
            "--levels",
            4,
            "--set",
            "parameters.n=1",
        )["quantities"]
        print("perforated-plate:", plate["rim.displacement-y"], plate["rim.stress-xx"])
        left = plate["rim.displacement-y"]["values"][-1]
        self.assert_close(left, calculix.PLATE_RIM_DISPLACEMENT[20], 5e-4)
        self.assert_close(plate["rim.stress-xx"]["values"][-1], calculix.PLATE_RESIDUAL_STRESS, 0.009)

    def lessons(self) -> None:
        for index, (name, limit, *settings) in enumerate(LESSONS):
            done = flexure(
                "lesson",
                SOURCE / "data" / str(name) / "case.flx",
                "--compare",
                "--output",
                self.folder / str(index),
                *(f"--set={setting}" for setting in settings),
                check=True,
            )
            found = [float(number) for number in re.findall(r"by (?:less than )?([\d.]+)%", done.stdout)]
            print(name, *settings, found, flush=True)
            with self.subTest(name=name):
                self.assertLess(max(found), float(str(limit)))


if __name__ == "__main__":
    names = sys.argv[1:] or ["bands", "adapt", "paper", "lessons"]
    sys.exit(not unittest.TextTestRunner().run(unittest.TestSuite(map(Validation, names))).wasSuccessful())
