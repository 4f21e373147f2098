"""A comparison as a reviewer reads it: the verdict first, then each change with its effects below it."""
