parallel_sources += files(
  'form.c', 'free_motions.c',
  'linear_solver.c',
  'mixed_pressure.c',
  'probe.c',
  'sides.c', 'space.c', 'spaces.c',
)

subdir('mortar')
subdir('finite_volume')
subdir('classic')
subdir('quadratic')
