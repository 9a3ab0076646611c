parallel_sources += files('domain.c', 'partition.c', 'piece.c')
