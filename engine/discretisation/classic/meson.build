parallel_sources += files('classic.c', 'segregated.c')
