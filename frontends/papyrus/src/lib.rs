//! The Papyrus frontend of gfxc.
