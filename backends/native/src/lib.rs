//! Runs gfxc's program IR as native code, through Cranelift.
