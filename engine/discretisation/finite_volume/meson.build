parallel_sources += files(
  'assembly.c',
  'flow_points.c',
  'laplacian.c',
  'nodes.c',
  'stencil.c',
  'vertex_matrix.c',
  'vertex_solver.c',
)
