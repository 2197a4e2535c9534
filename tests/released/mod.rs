//! What releases have promised. These tests only grow: nothing here may be changed or removed.
//!
//! The programs that a release accepted are in `conformance/cases/released`.

mod command;
mod library;
