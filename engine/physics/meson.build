case_sources += files('kinds.c')
parallel_sources += files('types.c')

foreach line : import('fs').read('list.h').split('\n')
  if line.startswith('PHYSICS(')
    subdir(line.substring(8, -1))
  elif line.startswith('COUPLING(')
    subdir('couplings' / line.substring(9, -1))
  endif
endforeach
