//! The GBC frontend of gfxc.
