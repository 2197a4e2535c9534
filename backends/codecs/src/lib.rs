//! Picture and animation file formats for gfxc.
