case_sources += files('description.c', 'keys.c', 'kind.c')
parallel_sources += files(
  'adoption.c',
  'boundary.c',
  'boundary_values.c',
  'chambers.c',
  'closed_bodies.c',
  'continuity.c',
  'coupled.c',
  'criteria.c',
  'derived.c',
  'fluid.c',
  'forces.c',
  'fv_matrix.c',
  'fv_mesh.c',
  'fv_solver.c',
  'iteration.c',
  'jacobian.c',
  'momentum.c',
  'motion.c',
  'motion_solver.c',
  'output.c',
  'packing.c',
  'pressure_level.c',
  'regime.c',
  'resolution.c',
  'scalar_transport.c',
  'segregated.c',
  'side_kinds.c',
  'steady_stability.c',
  'stepping.c',
  'time_levels.c',
  'validity.c',
)

subdir('turbulence')
subdir('conditions')
subdir('laws')
