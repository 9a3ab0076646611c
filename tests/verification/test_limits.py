"""A load a little under and a little over each limit that decides how a run ends."""

import numpy as np
from blocks import block
from engine import EngineTest

YOUNG = 1e9
ELASTIC = f"youngs-modulus = {YOUNG}\npoissons-ratio = 0"
FINITE = f"""
[solid]
kinematics = total-lagrangian
[material m]
law = st-venant-kirchhoff
{ELASTIC}
[boundary x0]
displacement = (0, 0)
[monitor end]
patches = x1
"""
BUCKLES = "buckles or snaps through"


class Collapse(EngineTest):
    YIELD = 1e6

    def test_tube(self):
        """In plane strain a tube of radii 1 and 2 bears a pressure of 2 k ln 2, with k = yield / sqrt 3."""
        limit = 2 * self.YIELD / np.sqrt(3) * np.log(2)

        def quarter(unit):
            return (1 + unit[0]) * np.array([np.cos(np.pi / 2 * unit[1]), np.sin(np.pi / 2 * unit[1])])

        case = self.case(
            block(self.folder, "quadrilaterals", (8, 24), mapping=quarter),
            f"[solid]\n[material m]\nlaw = mises-plastic\nyield-stress = {self.YIELD}",
            f"youngs-modulus = {YOUNG}\npoissons-ratio = 0.3",
            "[boundary cuts]\npatches = y0; y1\nsymmetry = true\n[boundary x0]\npressure = 0",
        )
        self.solve(case, {"boundary x0.pressure": 0.98 * limit})
        self.assert_fails(3, case, settings={"boundary x0.pressure": 1.02 * limit})

    def test_bar_collapses_unless_it_hardens(self):
        """Past yield the plastic strain is (stress - yield) / H."""
        hardening, stress = 1e-3 * YOUNG, 1.02 * self.YIELD
        case = self.case(
            block(self.folder, "quadrilaterals", 4),
            f"[solid]\nplane = stress\n[material m]\nlaw = mises-plastic\n{ELASTIC}",
            f"yield-stress = {self.YIELD}",
            "[boundary cuts]\npatches = x0; y0\nsymmetry = true",
            f"[boundary x1]\ntraction = ({stress}, 0)\n[monitor end]\npatches = x1",
        )
        self.solve(case, {"boundary x1.traction": f"({0.98 * self.YIELD}, 0)"})
        self.assert_fails(3, case)
        results = self.solve(case, {"material m.hardening-modulus": hardening})
        stretch = stress / YOUNG + (stress - self.YIELD) / hardening
        self.assert_close(results["end.displacement-x"], stretch, 1e-4)


class Stability(EngineTest):
    def test_column(self):
        """Euler's load is pi^2 EI / 4 L^2. With k the sine of half the end's slope, the elastica bears
        (2 K(k) / pi)^2 times that, and sways by 2 k / K(k)."""
        thickness, modulus = 0.02, 0.25
        angles = (np.arange(100) + 0.5) * np.pi / 200
        ratio = np.mean((1 - (modulus * np.sin(angles)) ** 2) ** -0.5)  # its square is 1.033
        euler = np.pi**2 / 4 * YOUNG * thickness**3 / 12
        mesh = block(self.folder, "quadrilaterals", (80, 3), (1, thickness))
        for share, sway in ((0.99, 0), (ratio**2, 4 * modulus / np.pi / ratio)):
            with self.subTest(share=share):
                results = self.solve(self.case(mesh, FINITE, f"[boundary x1]\nforce = ({-share * euler}, 0)"))
                self.assert_warned(results, BUCKLES, sway > 0)
                self.assertAlmostEqual(abs(results["end.displacement-y"]), sway, delta=0.03 * sway + 1e-6)

    def test_arch(self):
        """A shallow clamped arch h (1 - cos kx) / 2 under q cos kx has the rise a of
        q = E t k^4 / 2 (t^2 (h - a) / 12 + a (h^2 - a^2) / 16), which peaks at a^2 = h^2 / 3 - 4 t^2 / 9."""
        thickness, rise, k = 0.005, 0.01, 2 * np.pi
        a = np.polynomial.Polynomial([0, 1])
        load = thickness**2 * (rise - a) / 12 + a * (rise**2 - a**2) / 16
        limit = load(np.sqrt(rise**2 / 3 - 4 * thickness**2 / 9))

        def half_arch(unit):
            return np.array([unit[0] / 2, thickness * unit[1] + rise * (1 - np.cos(np.pi * unit[0])) / 2])

        mesh = block(self.folder, "quadrilaterals", (120, 3), mapping=half_arch)
        for share in (0.97, 1.03):
            with self.subTest(share=share):
                traction = f"traction = (0, {YOUNG * thickness * k**4 / 2 * share * limit} * cos({k} * x))"
                results = self.solve(
                    self.case(mesh, FINITE, "[boundary x1]\nsymmetry = true\n[boundary y1]", traction)
                )
                highest = max(root.real for root in (load - share * limit).roots() if abs(root.imag) < 1e-12)
                self.assertEqual(highest < 0, share > 1)
                self.assert_close(results["end.displacement-y"], highest - rise, 0.03)


class Imbalance(EngineTest):
    def test_free_body(self):
        """Opposite pulls of 1 + e and 1 - e leave the share e of their sum."""
        mesh = block(self.folder, "quadrilaterals", 4)

        def pulled(share):
            return self.case(
                mesh,
                f"[solid]\n[material m]\nlaw = linear-elastic\n{ELASTIC}",
                f"[boundary x0]\nforce = ({share - 1}, 0)\n[boundary x1]\nforce = ({share + 1}, 0)",
            )

        for share, warned in ((0.9e-6, False), (1.1e-6, True), (1.9e-3, True)):
            self.assert_warned(self.solve(pulled(share)), "cancelled by a body force", warned)
        self.assert_fails(2, pulled(2.1e-3), "nothing holds the body against moving along x")
