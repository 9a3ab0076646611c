parallel_sources += files(
  'element_apply.c',
  'element_matrix.c',
  'element_multigrid.c',
  'element_nodes.c',
  'element_points.c',
  'finite_element.c',
)
