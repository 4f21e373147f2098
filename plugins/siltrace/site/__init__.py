"""The MkDocs plugin: the only code that imports mkdocs."""
