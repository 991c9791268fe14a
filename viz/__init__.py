"""Offline readers and plots of augkwp's results. Run them with the system's Python, which has
VTK."""
