# What the build needs, for machines where you may not install packages. See docs/clusters.md.
name: evoterra
channels:
  - conda-forge
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake >=3.22
  - ninja
  - eigen 3.4.*
  - fmt <12
  - hdf5 1.14.*
  - libboost-devel
  - libpng
  - nlohmann_json
  - sleef
  - zlib
