import exactfls

project = "exactfls"
release = exactfls.__version__
extensions = ["sphinx.ext.autodoc"]
exclude_patterns = ["_build"]
autodoc_member_order = "bysource"
autodoc_typehints = "none"
html_css_files = ["manual.css"]
html_static_path = ["static"]
html_show_copyright = False
html_theme_options = {"page_width": "1100px", "sidebar_width": "240px"}
smartquotes = False
