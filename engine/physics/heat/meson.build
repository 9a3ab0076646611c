case_sources += files('keys.c', 'kind.c')
parallel_sources += files('adoption.c', 'heat.c')
subdir('conditions')
