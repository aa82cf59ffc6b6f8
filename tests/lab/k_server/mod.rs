//! Tests of k_server.
