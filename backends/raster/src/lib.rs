//! Paints gfxc's drawing IR into pixels.
