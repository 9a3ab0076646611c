case_sources += files('keys.c')
serial_sources += files('boundary_search.c', 'interface.c', 'wet_faces.c')
parallel_sources += files(
  'adoption.c',
  'chamber_pressures.c',
  'coupling.c',
  'criteria.c',
  'iteration.c',
  'solid_response.c',
  'stepping.c',
  'transfer.c',
)
