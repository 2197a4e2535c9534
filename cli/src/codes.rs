//! The errors and warnings about where a program's pictures go.

gfxc_ir::codes! {
    PICTURE_NAME = "E0001",
    COMPUTED_SVG_NAME = "E0002",
    OUTSIDE_SANDBOX = "E0003",
    TOO_MANY_PICTURES = "E0004",
    PICTURE_REPLACED = "W0001",
}
