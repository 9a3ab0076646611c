parallel_sources += files('factor.c')
