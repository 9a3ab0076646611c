case_sources += files('keys.c', 'kind.c')
parallel_sources += files('pore.c')
subdir('conditions')
