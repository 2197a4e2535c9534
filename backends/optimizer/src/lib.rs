//! Type specialisation and inlining for gfxc's program IR.

/// Rewrites a program to one that does the same, faster.
pub fn optimize(_program: &mut gfxc_ir::program::Program) {}
