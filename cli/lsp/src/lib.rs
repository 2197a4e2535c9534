//! The language server of gfxc.
//!
//! It knows languages only through [`Frontend`], and it only ever asks them to analyse, so no
//! program runs here.
//!
//! `transport` frames messages and `server` dispatches them. `workspace` holds the open buffers
//! and checks each into a `Checked`, which `gfxc_ide` answers questions about. The modules of
//! `features` put those answers in the protocol's terms.

mod client;
mod features;
mod position;
mod server;
mod transport;
mod uri;
mod workspace;

use std::io;

use gfxc_frontend::{Frontend, Loader};

/// Serves one editor on standard input and output. `loader` reads the files that aren't open.
///
/// Call it on a large stack: frontends recurse as deep as a program nests. It is an error for the
/// editor to leave without the protocol's `shutdown` request.
pub fn serve(frontends: &[&'static dyn Frontend], loader: &dyn Loader) -> io::Result<()> {
    server::run(transport::Transport::stdio()?, frontends, loader)
}
