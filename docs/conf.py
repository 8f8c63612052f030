import exactfls

project = "exactfls"
release = exactfls.__version__
extensions = ["sphinx.ext.autodoc"]
exclude_patterns = ["_build"]
autodoc_member_order = "bysource"
autodoc_typehints = "none"
html_show_copyright = False
