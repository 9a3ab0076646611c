case_sources += files('keys.c')
serial_sources += files('boundary_search.c', 'interface.c', 'wet_faces.c')
parallel_sources += files(
  
  'chambers.c',
  'coupling.c',
  'iteration.c',
  'stepping.c', 'transfer.c',
)
