//! Measures the claims of the literature by playing matches.
