//! The best score that a challenge allows.
