parallel_sources += files('domain.c', 'domain_edges.c', 'partition.c', 'piece.c')
