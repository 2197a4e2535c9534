//! The g2D frontend of gfxc.
