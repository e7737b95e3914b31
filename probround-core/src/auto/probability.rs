//! The chance that a requirement fails.
