//! The language server of gfxc.
