case_sources += files('contact_keys.c', 'contact_sections.c', 'keys.c', 'registry.c')
serial_sources += files('cuts.c')
parallel_sources += files(
  'adoption.c',
  'boundary.c',
  'closure.c',
  'contact_conduction.c',
  'diffusion.c',
  'equation.c',
  'equation_newton.c',
  'equation_report.c',
  'equation_solve.c',
  'model.c',
  'normals.c',
  'physics.c',
  'section_condition.c',
  'spectrum.c',
  'stability.c',
)
