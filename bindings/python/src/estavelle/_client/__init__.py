"""The connection to the solver, which runs in a server: starting it, calling it and mirroring its arrays."""
