serial_sources += files('cleave.c', 'patches.c', 'portion.c', 'split.c')
