//! Clipping, dashing and glyph outlines for gfxc's drawing backends.
