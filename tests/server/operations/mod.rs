//! Several nodes, faults, limits and running the server.
