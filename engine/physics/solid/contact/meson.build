case_sources += files('keys.c')
serial_sources += files('cohesion.c', 'friction.c')
parallel_sources += files(
  'active_set.c',
  'adoption.c',
  'contacts.c',
  'crack.c',
  'loose_bodies.c',
  'obstacle.c',
  'output.c',
  'pair.c',
  'pair_checks.c',
  'pair_law.c',
  'pair_output.c',
  'tie.c',
)
