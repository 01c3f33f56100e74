"""The benchmark of whole runs of vlg beside its peers."""
