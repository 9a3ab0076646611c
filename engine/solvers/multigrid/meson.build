parallel_sources += files(
  'aggregation.c',
  'blending.c',
  'block_matrix.c',
  'clusters.c',
  'coarsening.c',
  'multigrid.c',
  'smoother.c',
)
