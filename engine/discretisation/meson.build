parallel_sources += files(
  'form.c',
  'free_motions.c',
  'linear_solver.c',
  'material_points.c',
  'mixed_pressure.c',
  'nodes.c',
  'probe.c',
  'segregated.c',
  'sides.c',
  'space.c',
  'space_geometry.c',
  'spaces.c',
)

subdir('mortar')
subdir('finite_volume')
subdir('classic')
subdir('quadratic')
