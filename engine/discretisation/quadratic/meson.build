parallel_sources += files('quadratic.c', 'quadratic_apply.c', 'quadratic_fit.c')
