case_sources += files('keys.c')
parallel_sources += files('pore.c')
