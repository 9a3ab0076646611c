parallel_sources += files(
  'free_motions.c',
  'linear_solver.c',
  'mixed_pressure.c',
  'probe.c',
  'space.c',
)

subdir('mortar')
subdir('finite_volume')
subdir('classic')
subdir('quadratic')
