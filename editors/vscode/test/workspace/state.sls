# Installs an editor (any will do.
vim:
  pkg.installed
