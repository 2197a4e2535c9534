//! SVG-GER's own errors and warnings.

gfxc_ir::codes! {
    PROGRAM_PLACE = "E3001",
    COMMAND_DEFINED = "E3002",
    CHANNEL_RANGE = "E3003",
    NEGATIVE_WIDTH = "E3004",
    UNCLOSED_COMMENT = "E3005",
    PEN_NEVER_DOWN = "W3001",
    CALL_FAILS = "W3002",
    OFF_CANVAS = "W3003",
}
