case_sources += files('keys.c')
parallel_sources += files('eigenmodes.c', 'list.c')

foreach line : import('fs').read('list.h').split('\n')
  if line.startswith('ANALYSIS(')
    parallel_sources += files(line.substring(9, -1) + '.c')
  endif
endforeach
