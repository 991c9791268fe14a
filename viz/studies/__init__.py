"""The paper's four cases, a module each. `python3 -m viz.studies --help` tells how to run them."""
