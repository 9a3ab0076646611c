"""The expected values that come from CalculiX 2.20, in SI.

"./run validate-peers" finds each again from our inputs in tests/benchmarks/peer-inputs."""

CANTILEVER_DEFLECTION = -0.20018e-3
CANTILEVER_FREQUENCIES = (812.8, 812.8, 4874.6, 4874.6, 7199.4, 12655.5)
CANTILEVER_BUCKLING_FACTOR = 40.98

COOK_RISE = 32.30e-6

NECKING_LARGEST_FORCE = 77.39e3
NECKING_RADIUS_CHANGE = {0.8: -2.399e-3, 1.0: -4.100e-3}  # by time

PLATE_RIM_DISPLACEMENT = {10: -17.238e-6, 20: 2.7755e-6}  # by time
PLATE_RESIDUAL_STRESS = -283e6

PUNCH_SETTLEMENT = {0.02: -0.1310e-3, 0.1: -0.04135e-3}  # of the cylinder's top, by radius
PUNCH_PRESSURE = 97e6  # at a radius of 20 mm
PUNCH_RIM_RADIAL_DISPLACEMENT = -3.75e-6
