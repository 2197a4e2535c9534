//! Why encoding fails.

use std::io;

use gfxc_ir::runtime::{Fault, Stop};

/// Why a file couldn't be made.
#[derive(Debug)]
pub enum EncodeError {
    /// The run ended meanwhile.
    Stopped(Stop),
    /// The place that holds the unfinished file failed.
    Spool(io::Error),
    /// The encoder failed, as described.
    Failed(String),
}

impl From<Stop> for EncodeError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Fault> for EncodeError {
    fn from(fault: Fault) -> Self {
        Self::Stopped(fault.into())
    }
}

impl From<io::Error> for EncodeError {
    fn from(error: io::Error) -> Self {
        Self::Spool(error)
    }
}

impl From<gif::EncodingError> for EncodeError {
    fn from(error: gif::EncodingError) -> Self {
        match error {
            gif::EncodingError::Io(error) => Self::Spool(error),
            other => Self::Failed(other.to_string()),
        }
    }
}

impl From<jpeg_encoder::EncodingError> for EncodeError {
    fn from(error: jpeg_encoder::EncodingError) -> Self {
        Self::Failed(error.to_string())
    }
}

impl From<zlib_rs::DeflateError> for EncodeError {
    fn from(error: zlib_rs::DeflateError) -> Self {
        Self::Failed(error.as_str().into())
    }
}
