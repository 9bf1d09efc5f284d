"""What the reader of NetCDF and HDF5 needs: known variables, axes, grids and stations."""
