//! Why encoding fails.

use gfxc_ir::runtime::{Fault, Stop};

/// Why a file couldn't be made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EncodeError {
    /// The run ended meanwhile.
    Stopped(Stop),
    /// The encoder or its output failed, as described.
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

macro_rules! failures {
    ($($error:ty),*) => {$(
        impl From<$error> for EncodeError {
            fn from(error: $error) -> Self {
                Self::Failed(error.to_string())
            }
        }
    )*};
}

failures!(std::io::Error, gif::EncodingError, jpeg_encoder::EncodingError);

impl From<zlib_rs::DeflateError> for EncodeError {
    fn from(error: zlib_rs::DeflateError) -> Self {
        Self::Failed(error.as_str().into())
    }
}
