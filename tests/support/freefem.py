"""The expected values that "./run validate-peers" finds again with FreeFEM 4.11, in SI."""

# The tip of the micro-beam in a steady flow, with the inflow of that time.
MICRO_BEAM_TIP = {(0.215, "x"): 18.55e-6, (1.0, "x"): 10.96e-6, (1.0, "y"): -1.393e-6}
