"""Benchmarks and accuracy figures. `make bench` and `make accuracy` run them."""
