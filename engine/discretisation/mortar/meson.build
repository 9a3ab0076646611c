parallel_sources += files(
  'face_curvature.c',
  'face_geometry.c',
  'mortar.c',
  'mortar_matrices.c',
  'mortar_projection.c',
  'overlap.c',
  'traces.c',
)
