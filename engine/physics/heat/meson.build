case_sources += files('keys.c', 'kind.c')
parallel_sources += files('heat.c')
subdir('conditions')
