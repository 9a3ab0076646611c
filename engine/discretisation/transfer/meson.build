parallel_sources += files('cell_interpolation.c', 'location.c', 'overlay.c', 'remap.c', 'route.c')
