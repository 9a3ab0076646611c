case_sources += files('keys.c')
parallel_sources += files('fixed_stress.c')
