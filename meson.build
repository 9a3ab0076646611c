project('flexure', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=c17', 'cpp_std=c++17', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DGETTEXT_PACKAGE="flexure"', '-Wshadow', '-Wmissing-prototypes',
  '-Wno-missing-field-initializers', '-fno-math-errno', language: 'c')

# What GLib has deprecated since Debian 12's release has no replacement there.
if dependency('gio-2.0').version().version_compare('>= 2.76')
  add_project_arguments('-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74', language: 'c')
endif

config = configuration_data()
config.set_quoted('FLEXURE_VERSION', meson.project_version())
config.set_quoted('FLEXURE_PREFIX', get_option('prefix'))
config.set_quoted('FLEXURE_DATA_DIR', get_option('prefix') / get_option('datadir') / 'flexure')
config.set_quoted('FLEXURE_MANUAL_DIR', get_option('prefix') / get_option('datadir') / 'doc/flexure')
config.set_quoted('FLEXURE_LIBEXEC_DIR', get_option('prefix') / get_option('libexecdir') / 'flexure')
config.set_quoted('FLEXURE_BIN_DIR', get_option('prefix') / get_option('bindir'))
config.set_quoted('FLEXURE_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'config.h', configuration: config)

subdir('engine')
subdir('data')
subdir('docs')
subdir('po')
if get_option('gui')
  subdir('app')
endif
if get_option('tests')
  subdir('tests')
endif
