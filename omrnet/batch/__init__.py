"""Reading many files: in this process, in several, or on a cluster. Importing it loads no heavy library."""
