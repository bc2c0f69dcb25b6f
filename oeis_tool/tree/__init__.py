"""What a definition is once it has been read: nodes, types and forms. It knows nothing else."""
