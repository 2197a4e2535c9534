//! What gfxc's frontends and backends agree on. This crate knows no language and no file format.
//!
//! - [`source`], [`diagnostic`] and [`failure`]: where things are, and what is wrong with them.
//! - [`program`]: the typed register IR that every language lowers to.
//! - [`runtime`]: the values and the machine that both engines run that IR on.
//! - [`drawing`]: the stream of commands that a running program produces.

pub mod budget;
pub mod codes;
pub mod diagnostic;
pub mod drawing;
pub mod failure;
mod id;
pub mod parameter;
pub mod program;
pub mod runtime;
pub mod source;
pub mod work;
