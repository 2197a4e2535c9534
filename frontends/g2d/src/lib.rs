//! The g2D frontend of gfxc.

pub mod builtins;
pub mod codes;
