serial_sources += files(
  'cautions.c',
  'cell_shape.c',
  'finish.c',
  'geometry.c',
  'limits.c',
  'mesh.c',
  'quality.c',
)
