parallel_sources += files('classic.c', 'segregated_matrix.c')
