case_sources += files('keys.c')
parallel_sources += files(
  'advance.c',
  'balance.c',
  'boundary.c',
  'chambers.c',
  'fluid.c',
  'grid.c',
  'iteration.c',
  'jacobian.c',
  'mesh_spring.c',
  'motion.c',
  'output.c',
  'regime.c',
  'resolution.c',
  'segregated.c',
  'system.c',
)

subdir('turbulence')
