//! Pictures as files: their names, and writing them without destroying anything.

mod claims;
mod path_map;
mod sink;
mod template;
mod writer;

pub(crate) use claims::OutputClaims;
pub(crate) use sink::{FileNaming, FileSink};
pub(crate) use template::Template;
