"""Reached only if python.zip came onto sys.path too late for its sitecustomize to run."""

from epdfs_standin import hook

hook.import_again(__name__)
