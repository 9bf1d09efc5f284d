"""What the reader of NetCDF and HDF5 grids needs: known variables, axes and time conventions."""
