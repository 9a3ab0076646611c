parallel_sources += files('eigenpairs.c', 'negative_curvature.c')
