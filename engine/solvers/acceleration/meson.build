serial_sources += files('accelerator.c', 'least_squares.c')
parallel_sources += files('anderson.c', 'secant.c')
