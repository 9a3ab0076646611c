case_sources += files('keys.c', 'kind.c')
parallel_sources += files(
  'balance.c',
  'boundary.c',
  'chambers.c',
  'fluid.c',
  'fv_mesh.c',
  'iteration.c',
  'jacobian.c',
  'motion_solver.c',
  'motion.c',
  'output.c',
  'regime.c',
  'resolution.c',
  'segregated.c',
  'stepping.c',
  'fv_matrix.c',
)

subdir('turbulence')
subdir('conditions')
subdir('laws')
