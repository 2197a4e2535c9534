//! Writes gfxc's drawing IR as SVG.
