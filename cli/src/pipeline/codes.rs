//! The errors and warnings of painting and encoding.

gfxc_ir::codes! {
    MISSING_GLYPH = "W0050",
    NOT_FINITE = "W0051",
    FRAME_SIZE = "W0052",
    SEVERAL_REVEALED = "W0053",
    ENCODING = "E0054",
}
