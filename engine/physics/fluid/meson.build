case_sources += files('keys.c', 'kind.c')
parallel_sources += files(
  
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
  'stepping.c',
  'system.c',
)

subdir('turbulence')
subdir('conditions')
