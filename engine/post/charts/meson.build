case_sources += files(
  'axis.c',
  'chart.c',
  'shown_units.c',
  'svg.c',
  'table.c',
)
