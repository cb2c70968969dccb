# The peers that are called from Python. scripts/benchmark adds the wheels of Operon and
# fastscapelib, which their makers build.
channels:
  - conda-forge
dependencies:
  - python 3.13.*
  - pip
  - deap
  - h5py
  - libblas * *openblas
  - numpy >=2
  - py-opencv
  - pymoo
  - scikit-learn
  - scipy
  - threadpoolctl
