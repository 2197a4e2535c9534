//! The errors and warnings that several languages have.

gfxc_ir::codes! {
    SYNTAX = "E0101",
    UNEXPECTED_CHARACTER = "E0102",
    TOO_DEEP = "E0103",
    BAD_LITERAL = "E0104",
    UNKNOWN_NAME = "E0105",
    DUPLICATE_NAME = "E0106",
    ARGUMENT_COUNT = "E0107",
    FOREIGN_HABIT = "E0108",
    BAD_PARAMETER = "E0120",
    BAD_SETTING = "E0121",
    UNUSED = "W0101",
    UNREACHABLE = "W0102",
    ENDLESS_LOOP = "W0103",
    NOT_PORTABLE = "W0104",
}
