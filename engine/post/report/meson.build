serial_sources += files(
  'figures.c',
  'page.c',
  'picture.c',
  'png.c',
  'readings.c',
  'report.c',
)
