"""Linear differential equations, as a layer over ``solve``. Read ``trajectories.py`` first."""
