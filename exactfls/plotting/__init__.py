"""Pictures. Shapes are found exactly, and become floats only to be drawn. matplotlib is imported on use."""
