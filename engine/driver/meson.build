case_sources += files('schema.c')
parallel_sources += files('consistency.c', 'memory_estimate.c', 'recorder.c', 'simulation.c')
