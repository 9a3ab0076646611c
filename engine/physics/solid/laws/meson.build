case_sources += files(
  'elastic.c',
  'hardening.c',
  'keys.c',
  'law.c',
  'orthotropy.c',
  'properties.c',
)

foreach line : import('fs').read('list.h').split('\n')
  if line.startswith('LAW(')
    case_sources += files(line.substring(4, -5) + '.c')
  endif
endforeach
