//! g2D's own errors and warnings.

gfxc_ir::codes! {
    ARGUMENT_TYPE = "E1501",
    BAD_FORMAT = "E1502",
    BAD_COLOR = "E1503",
    NO_CURRENT_POINT = "E1504",
    EMPTY_WINDOW = "E1505",
    ARGUMENT_RANGE = "E1506",
}
