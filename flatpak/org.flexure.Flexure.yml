# Not yet built; docs/install.md says what has been checked. The libraries are of the release series that
# Debian 12 has, with which Flexure is tested.
# The comment on each checksum names the record that it was copied from.
id: org.flexure.Flexure
runtime: org.gnome.Platform
runtime-version: '51' # of September 2026; GNOME supports each for about a year
sdk: org.gnome.Sdk
command: flexure-gui

finish-args:
  - --socket=wayland
  - --socket=fallback-x11
  - --share=ipc
  - --device=dri
  # A case names the files beside it and its results go there too, which the file portal does not allow.
  - --filesystem=host

build-options:
  # The older C++ libraries count on standard headers that include these.
  cxxflags: -include cstdint -include limits
  env:
    CMAKE_POLICY_VERSION_MINIMUM: '3.5'

cleanup:
  - /include
  - /lib/cmake
  - /lib/pkgconfig
  - /share/info
  - '*.a'
  - '*.la'

modules:
  - name: openblas
    buildsystem: cmake-ninja
    builddir: true
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DCMAKE_INSTALL_LIBDIR=lib
      - -DBUILD_SHARED_LIBS=ON
      - -DBUILD_TESTING=OFF
      - -DDYNAMIC_ARCH=ON
      - -DUSE_THREAD=OFF
      - -DUSE_LOCKING=ON
    sources:
      - type: archive
        url: https://github.com/xianyi/OpenBLAS/archive/v0.3.27.tar.gz
        # EasyBuild: OpenBLAS-0.3.27-GCC-13.3.0.eb
        sha256: aa2d68b1564fe2b13bc292672608e9cdeeeb6dc34995512e65c3b10f4599e897

  - name: openmpi
    config-opts:
      - --with-hwloc=internal
      - --with-libevent=internal
      - --with-pmix=internal
      - --without-slurm
      - --without-verbs
      - --disable-oshmem
    cleanup:
      - /share/man
    sources:
      - type: archive
        url: https://download.open-mpi.org/release/open-mpi/v4.1/openmpi-4.1.8.tar.bz2
        # Spack: openmpi/package.py
        sha256: 466f68e3132a1dc02710cc2011fafced8336d98359fa2dae4dddcfd5719f12a9

  - name: scalapack
    buildsystem: cmake-ninja
    builddir: true
    build-options:
      cflags: -std=gnu89
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DCMAKE_INSTALL_LIBDIR=lib
      - -DCMAKE_Fortran_FLAGS=-fallow-argument-mismatch
      - -DBUILD_SHARED_LIBS=ON
      - -DSCALAPACK_BUILD_TESTS=OFF
      - -DBLAS_LIBRARIES=/app/lib/libopenblas.so
      - -DLAPACK_LIBRARIES=/app/lib/libopenblas.so
    sources:
      - type: archive
        url: https://github.com/Reference-ScaLAPACK/scalapack/archive/refs/tags/v2.2.2.tar.gz
        # Spack: netlib_scalapack/package.py
        sha256: a2f0c9180a210bf7ffe126c9cb81099cf337da1a7120ddb4cbe4894eb7b7d022

  - name: metis
    buildsystem: simple
    build-commands:
      - make config shared=1 prefix=/app
      - make -j $FLATPAK_BUILDER_N_JOBS install
    cleanup:
      - /bin
    sources:
      - type: archive
        url: https://karypis.github.io/glaros/files/sw/metis/metis-5.1.0.tar.gz
        # EasyBuild: METIS-5.1.0-GCCcore-13.3.0.eb; Spack gives the same
        sha256: 76faebe03f6c963127dbb73c13eab58c9a3faeae48779f049066a21c087c5db2

  # PETSc's configure builds MUMPS from the archive that lies beside it.
  - name: petsc
    buildsystem: simple
    build-commands:
      - >-
        python3 configure --prefix=/app --with-mpi-dir=/app --with-debugging=0 --with-x=0
        --with-fortran-bindings=0 --with-blaslapack-lib=/app/lib/libopenblas.so
        --with-scalapack-lib=/app/lib/libscalapack.so --with-metis-dir=/app
        --download-mumps=$PWD/MUMPS_5.5.1.tar.gz COPTFLAGS=-O2 CXXOPTFLAGS=-O2 FOPTFLAGS=-O2
      - make MAKE_NP=$FLATPAK_BUILDER_N_JOBS all
      - make install
    cleanup:
      - /lib/petsc
      - /share/petsc
    sources:
      - type: archive
        url: https://web.cels.anl.gov/projects/petsc/download/release-snapshots/petsc-3.18.6.tar.gz
        # Spack: petsc/package.py
        sha256: 8b53c8b6652459ba0bbe6361b5baf8c4d17c1d04b6654a76e3b6a9ab4a576680
      - type: file
        url: https://graal.ens-lyon.fr/MUMPS/MUMPS_5.5.1.tar.gz
        # EasyBuild: MUMPS-5.5.1-foss-2022a-metis.eb
        sha256: 1abff294fa47ee4cfd50dfd5c595942b72ebfcedce08142a75a99ab35014fa15

  - name: slepc
    buildsystem: simple
    build-options:
      env:
        PETSC_DIR: /app
    build-commands:
      - python3 configure --prefix=/app
      - make SLEPC_DIR=$PWD
      - make SLEPC_DIR=$PWD install
    cleanup:
      - /lib/slepc
      - /share/slepc
    sources:
      - type: archive
        url: https://slepc.upv.es/download/distrib/slepc-3.18.2.tar.gz
        # Spack: slepc/package.py
        sha256: 5bd90a755934e702ab1fdb3320b9fe75ab5fc28c93d364248ea86a372fbe6a62

  - name: opencascade
    buildsystem: cmake-ninja
    builddir: true
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DBUILD_DOC_Overview=OFF
      - -DBUILD_MODULE_Draw=OFF
      - -DUSE_FREETYPE=OFF
      - -DUSE_OPENGL=OFF
      - -DUSE_TK=OFF
      - -DUSE_XLIB=OFF
    cleanup:
      - /bin
      - /share/doc
    sources:
      - type: archive
        url: https://github.com/Open-Cascade-SAS/OCCT/archive/refs/tags/V7_6_2.tar.gz
        # Conan Center: opencascade/all/conandata.yml
        sha256: dea04077d71507c666aaa7ccaeacc73ab580d6572d7f75e90a1984c4c0302a7a

  - name: gmsh
    buildsystem: cmake-ninja
    builddir: true
    build-options:
      cflags: -std=gnu17 -Wno-error=implicit-function-declaration -Wno-error=incompatible-pointer-types
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DCMAKE_INSTALL_LIBDIR=lib
      - -DENABLE_BUILD_DYNAMIC=ON
      - -DENABLE_OCC=ON
      - -DENABLE_CGNS=OFF
      - -DENABLE_FLTK=OFF
      - -DENABLE_MED=OFF
      - -DENABLE_PETSC=OFF
    cleanup:
      - /bin
      - /share/doc
      - /share/man
    sources:
      - type: archive
        url: https://gmsh.info/src/gmsh-4.8.4-source.tgz
        # Spack: gmsh/package.py
        sha256: 760dbdc072eaa3c82d066c5ba3b06eacdd3304eb2a97373fe4ada9509f0b6ace

  - name: libseccomp
    cleanup:
      - /bin
      - /share/man
    sources:
      - type: archive
        url: https://github.com/seccomp/libseccomp/releases/download/v2.5.6/libseccomp-2.5.6.tar.gz
        # Spack: libseccomp/package.py
        sha256: 04c37d72965dce218a0c94519b056e1775cf786b5260ee2b7992956c4ee38633

  - name: muparser
    buildsystem: cmake-ninja
    builddir: true
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DCMAKE_INSTALL_LIBDIR=lib
      - -DENABLE_OPENMP=OFF
      - -DENABLE_SAMPLES=OFF
    sources:
      - type: archive
        url: https://github.com/beltoforion/muparser/archive/v2.3.4.tar.gz
        # Spack: muparser/package.py
        sha256: 0c3fa54a3ebf36dda0ed3e7cd5451c964afbb15102bdbcba08aafb359a290121

  - name: udunits
    cleanup:
      - /bin
      - /share/doc
    sources:
      - type: archive
        url: https://downloads.unidata.ucar.edu/udunits/2.2.28/udunits-2.2.28.tar.gz
        # Spack: udunits/package.py
        sha256: 590baec83161a3fd62c00efa66f6113cec8a7c461e3f61a5182167e0cc5d579e

  - name: vtk
    buildsystem: cmake-ninja
    builddir: true
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DCMAKE_INSTALL_LIBDIR=lib
      - -DVTK_ENABLE_WRAPPING=OFF
      - -DVTK_GROUP_ENABLE_Rendering=DONT_WANT
      - -DVTK_GROUP_ENABLE_StandAlone=DONT_WANT
      - -DVTK_MODULE_ENABLE_VTK_CommonCore=YES
      - -DVTK_MODULE_ENABLE_VTK_CommonDataModel=YES
      - -DVTK_MODULE_ENABLE_VTK_CommonExecutionModel=YES
      - -DVTK_MODULE_ENABLE_VTK_CommonMath=YES
      - -DVTK_MODULE_ENABLE_VTK_CommonMisc=YES
      - -DVTK_MODULE_ENABLE_VTK_CommonTransforms=YES
      - -DVTK_MODULE_ENABLE_VTK_FiltersCore=YES
      - -DVTK_MODULE_ENABLE_VTK_FiltersExtraction=YES
      - -DVTK_MODULE_ENABLE_VTK_FiltersFlowPaths=YES
      - -DVTK_MODULE_ENABLE_VTK_FiltersGeneral=YES
      - -DVTK_MODULE_ENABLE_VTK_FiltersGeometry=YES
      - -DVTK_MODULE_ENABLE_VTK_FiltersSources=YES
      - -DVTK_MODULE_ENABLE_VTK_IOMovie=YES
      - -DVTK_MODULE_ENABLE_VTK_IOOggTheora=YES
      - -DVTK_MODULE_ENABLE_VTK_IOXML=YES
      - -DVTK_MODULE_ENABLE_VTK_RenderingCore=YES
      - -DVTK_MODULE_ENABLE_VTK_RenderingOpenGL2=YES
    cleanup:
      - /bin
    sources:
      - type: archive
        url: https://www.vtk.org/files/release/9.1/VTK-9.1.0.tar.gz
        # EasyBuild: VTK-9.1.0-foss-2021b.eb
        sha256: 8fed42f4f8f1eb8083107b68eaa9ad71da07110161a3116ad807f43e5ca5ce96

  - name: flexure
    buildsystem: meson
    builddir: true
    config-opts:
      - --buildtype=release
      - -Dtests=false
    sources:
      - type: dir
        path: ..
        skip:
          - .flatpak-builder
          - .git
          - build
          - build-conda
          - build-flatpak
          - build-package
          - build-sanitize
          - build-systems
