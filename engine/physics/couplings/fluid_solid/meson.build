case_sources += files('keys.c')
serial_sources += files('interface.c', 'skin.c', 'wet_faces.c')
parallel_sources += files(
  
  'chambers.c',
  'coupling.c',
  'iteration.c',
  'stepping.c', 'transfer.c',
)
