//! `gfxc watch`, as its page sees it. `tests/browser` tests the page itself.

mod print;
mod runs;
mod saves;
mod server;
mod session;
mod source;

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

/// A g2D program whose picture is `side` pixels square.
fn square(side: u32) -> String {
    format!("size({side}) fillColor(255, 0, 0) clear()")
}
