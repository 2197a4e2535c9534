//! `gfxc lsp`, driven over its pipes as an editor drives it.

mod buffers;
mod capabilities;
mod editor;
mod features;
mod modules;
mod navigation;
mod protocol;
mod setups;
