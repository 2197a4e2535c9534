//! The SVG-GER frontend of gfxc.
