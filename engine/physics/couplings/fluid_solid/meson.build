case_sources += files('keys.c')
serial_sources += files('interface.c', 'skin.c', 'wet_faces.c')
parallel_sources += files(
  'advance.c',
  'chambers.c',
  'coupling.c',
  'iteration.c',
  'transfer.c',
)
