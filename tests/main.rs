//! End-to-end tests: each runs the `gfxc` binary as a user would, in a folder of its own.
//!
//! They are one test binary because linking is the slow part. `cargo test --test e2e NAME` runs some.

#![allow(clippy::unwrap_used)]

mod animation;
mod any_input;
mod command;
mod conformance;
mod docs;
mod engines;
mod explanations;
mod g2d;
mod g2d_builtins;
mod g2d_modules;
mod gbc;
mod library;
mod lsp;
mod notices;
mod papyrus;
mod pictures;
mod print;
mod released;
mod repl;
mod support;
mod svgger;
mod watch;
