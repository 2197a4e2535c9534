//! The language server of gfxc.
//!
//! It knows languages only through [`Frontend`], and it only ever asks them to analyse, so no
//! program runs here.
//!
//! `transport` frames messages and `server` dispatches them. `documents` holds the open buffers,
//! and a `workspace` checks one into a `Checked`, which `gfxc_ide` answers questions about. The
//! modules of `features` put those answers in the terms that the `client` knows.

mod capabilities;
mod client;
mod documents;
mod features;
mod json;
mod markup;
mod position;
mod process;
mod server;
mod transport;
mod uri;
mod workspace;

use std::io;

use gfxc_frontend::{Frontend, Loader};

/// Makes a reader of the files that aren't open. A loader may remember which paths lead to the
/// same file, so it is replaced whenever the disk may have changed.
pub type NewLoader = fn() -> Box<dyn Loader>;

/// Serves one editor on standard input and output, until it leaves or its process ends.
///
/// Call it on a large stack: frontends recurse as deep as a program nests. It is an error for the
/// editor to leave without the protocol's `shutdown` request.
pub fn serve(
    frontends: &[&'static dyn Frontend],
    new_loader: NewLoader,
    editor_process: Option<u32>,
) -> io::Result<()> {
    let mut transport = transport::Transport::stdio()?;
    if let Some(id) = editor_process {
        transport.end_with_process(id);
    }
    server::run(transport, frontends, new_loader)
}
