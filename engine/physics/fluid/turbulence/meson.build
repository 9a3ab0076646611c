parallel_sources += files(
  'k_epsilon.c',
  'k_omega_sst.c',
  'turbulence.c',
  'turbulence_walls.c',
  'wall_distance.c',
)
