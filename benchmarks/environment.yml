# The peers that are called from Python. scripts/benchmark adds those of
# scripts/packages/benchmark-python.txt, as their makers build them.
channels:
  - conda-forge
dependencies:
  - python 3.12.*  # modcma has no wheel for a later one.
  - pip
  - deap
  - h5py
  - libblas * *openblas
  - numpy >=2
  - py-opencv
  - scikit-learn
  - scipy
  - threadpoolctl
