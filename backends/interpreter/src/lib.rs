//! The interpreter for gfxc's program IR.
