//! The errors and warnings of naming, painting and encoding pictures.

use gfxc_ir::codes::{OUT_OF_MEMORY, TIMEOUT};

gfxc_ir::codes! {
    PICTURE_NAME = "E0001",
    COMPUTED_VECTOR_NAME = "E0002",
    MISSING_GLYPH = "W0050",
    NOT_FINITE = "W0051",
    FRAME_SIZE = "W0052",
    SEVERAL_REVEALED = "W0053",
    FRAME_RATE = "W0070",
    ENCODING = "E0054",
    SHALLOW_COLOR = "W0055",
    VIEWER_LIMIT = "W0056",
    NOT_PLOTTED = "W0060",
    NO_NATIVE_CODE = "W0090",
}

/// How to raise the limit that an error with this code is about.
pub(crate) fn limit_hint(code: gfxc_ir::diagnostic::Code) -> Option<&'static str> {
    match code {
        OUT_OF_MEMORY => Some("`--max-memory` raises the limit"),
        TIMEOUT => Some("`--timeout` raises the limit"),
        _ => None,
    }
}
