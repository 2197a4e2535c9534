//! The command line: what goes in, what comes out, and what is refused.

mod batches;
mod files;
mod input;
mod limits;
mod naming;
#[cfg(unix)]
mod process;
mod proxies;
mod reports;
mod sandbox;
mod urls;
mod usage;

/// A g2D program that paints one opaque red picture of 4 x 4.
const RED: &str = "size(4) fillColor(255, 0, 0) clear()\n";

/// A g2D program that outputs three pictures, whose widths are 1, 2 and 3.
const THREE: &str = "size(1) snapshot() size(2) snapshot() size(3) snapshot()\n";

/// A Papyrus program that saves as many canvases as it is told.
fn papyrus_saving(canvases: usize) -> String {
    format!("def main() {{ {} }}", "create_canvas(2, 2); save_canvas(); ".repeat(canvases))
}

/// A Papyrus program that imports `path`, and a module for it.
fn papyrus_importing(path: &str) -> String {
    format!("import \"{path}\" as m;\ndef main() {{ create_canvas(m.side(), 1); save_canvas(); }}")
}

const MODULE: &str = "pub def side(): int { return 7; }";
