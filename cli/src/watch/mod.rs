//! The parts of `gfxc watch`: noticing saves, and the page that shows what came of each.
//!
//! A run tells the [`Board`] how it went and copies its pictures to a [`Reel`]; the server answers
//! from those. A run records no shapes. When the page asks for an SVG, or for the source of a
//! pixel, the reel's [`Recipe`] runs the program again.

mod answers;
mod board;
mod http;
mod pick;
mod quote;
mod recipe;
mod reel;
mod routes;
mod saves;
mod shape;
mod taps;

pub(crate) use answers::Answers;
pub(crate) use board::{Board, Verdict};
pub(crate) use http::Server;
pub(crate) use recipe::Recipe;
use reel::Reel;
pub(crate) use routes::Routes;
pub(crate) use saves::Saves;
pub(crate) use taps::{TappedConsole, TappedGallery};
