parallel_sources += files('line_search.c', 'newton.c')
