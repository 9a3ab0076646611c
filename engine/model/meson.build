case_sources += files('keys.c')
serial_sources += files('cuts.c')
parallel_sources += files(
  'diffusion.c',
  'equation.c',
  'model.c',
  'newton.c',
  'normals.c',
  'physics.c',
  'spectrum.c',
  'stability.c',
)
