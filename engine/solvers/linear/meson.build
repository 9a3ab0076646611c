parallel_sources += files('factor.c', 'krylov.c', 'strategy.c')
