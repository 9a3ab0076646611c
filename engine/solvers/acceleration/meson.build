serial_sources += files('accelerator.c')
parallel_sources += files('anderson.c', 'secant.c')
