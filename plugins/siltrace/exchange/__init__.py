"""Files that siltrace writes: imports, exports, skeletons and a starter site."""
