# The official DOLFINx, which make, CI and the Docker image install. docs/install.md says how to renew the versions.
name: axifem
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.13
  - fenics-dolfinx=0.11.0
  - mpich=5.0.1
  - mpi4py=4.1.2
  - petsc=3.25.4=real*
  - petsc4py=3.25.4
  - slepc4py=3.25.1
  - python-gmsh=4.15.0
  - occt=7.9.3=novtk*  # the other build brings VTK, Qt and FFmpeg
  - libblas=3.11.0=*openblas  # the solver may otherwise pick BLIS, which is slow on small blocks
  - numpy=2.5.4
  - scipy=1.18.1
  - matplotlib-base=3.11.2
  - pillow=12.3.0
  - ezdxf=1.4.2
  - pint=0.26.1
  - setuptools=84.0.0
  - threadpoolctl=3.7.0
  - pip=26.2.1
  - pip:  # Kitware's own wheel of VTK needs no Qt, which saves 500 MB
      - vtk==9.7.2
      - pyvista==0.49.3
