package main

// version is the one place that states the release: the Makefile and pyproject.toml read it from here.
const version = "0.1.0"
