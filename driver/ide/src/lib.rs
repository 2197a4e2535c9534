//! What an editor asks about a program: completion, hover, signatures, fixes and more. The
//! language server and the playground both answer from here.
//!
//! Places are byte offsets and spans, and prose is Markdown. Languages are known only as
//! [`gfxc_frontend::Frontend`]s, and no program is ever run.

mod checked;
pub mod completion;
mod context;
mod describe;
pub mod diagnostics;
pub mod fixes;
pub mod hover;
pub mod navigation;
pub mod rename;
pub mod signature_help;
mod skipped;

pub use checked::Checked;
