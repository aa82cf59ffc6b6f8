//! Runs the solver on a spec.
