serial_sources += files('box_tree.c', 'distance.c', 'surface.c', 'touching.c')
