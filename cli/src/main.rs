//! The `gfxc` command.

fn main() {}
