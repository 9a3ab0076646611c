parallel_sources += files(
  'k_epsilon.c',
  'k_omega_sst.c',
  'turbulence.c',
  'wall_distance.c',
  'wall_functions.c',
)
