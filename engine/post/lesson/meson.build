case_sources += files('comparison.c', 'lesson.c', 'prose.c', 'reference.c', 'slider.c')
