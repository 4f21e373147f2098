"""The assessment in an editor, by the Language Server Protocol. `server.py` lists the features."""
