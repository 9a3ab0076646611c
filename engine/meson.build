engine_includes = include_directories('.', '..')
glib = dependency('gio-2.0')
json_glib = dependency('json-glib-1.0')
maths = cc.find_library('m')

# Each folder adds its files to these lists.
case_sources = [] # shared with the app: no PETSc, no MPI
case_dependencies = [glib, json_glib, maths]
serial_sources = [] # whole meshes and files: no PETSc, no MPI
serial_dependencies = []
parallel_sources = [] # what runs on the ranks

subdir('base')
subdir('case')
subdir('mesh')
subdir('solvers')
subdir('discretisation')
subdir('model')
subdir('physics')
subdir('output')
subdir('driver')
subdir('post')

case_dep = declare_dependency(
  link_with: static_library('flexure-case', case_sources,
    include_directories: engine_includes, dependencies: case_dependencies),
  include_directories: engine_includes,
  dependencies: case_dependencies,
)
serial_dep = declare_dependency(
  link_with: static_library('flexure-serial', serial_sources, dependencies: [case_dep, serial_dependencies]),
  dependencies: [case_dep, serial_dependencies],
)

# Built here, so that it lies beside the engine.
subdir('mesher')
flexure_mesher = executable('flexure-mesher', mesher_sources,
  dependencies: [serial_dep, gmsh, seccomp, cc.find_library('dl')],
  install: true,
  install_dir: get_option('libexecdir') / 'flexure',
)

# Debian's PETSc is built with Open MPI, whichever MPI is the default. Elsewhere mpicc says which to use.
mpi = dependency('ompi-c', include_type: 'system', required: false)
if not mpi.found()
  mpi = dependency('mpi', language: 'c', include_type: 'system')
endif
petsc = declare_dependency(dependencies: [
  dependency('PETSc', include_type: 'system'),
  dependency('SLEPc', include_type: 'system'),
  mpi,
  cc.find_library('metis', has_headers: 'metis.h'),
])
parallel_dep = declare_dependency(
  link_with: static_library('flexure-parallel', parallel_sources,
    c_args: cc.get_supported_arguments('-Wno-psabi', '-ffp-contract=fast'),
    dependencies: [serial_dep, petsc]),
  compile_args: cc.get_supported_arguments('-Wno-psabi'),
  dependencies: [serial_dep, petsc],
)

subdir('cli')
flexure = executable('flexure', cli_sources, dependencies: parallel_dep, install: true)
