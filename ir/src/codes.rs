//! The run-time errors that belong to no one language.

crate::codes! {
    DIVISION_BY_ZERO = "E0201",
    OPERAND_TYPES = "E0202",
    NOT_CALLABLE = "E0203",
    TOO_FEW_ARGUMENTS = "E0204",
    BAD_INDEX = "E0205",
    CALL_DEPTH = "E0206",
    OUT_OF_MEMORY = "E0207",
    TIMEOUT = "E0208",
    CANVAS_SIZE = "E0209",
    UNREADABLE_IMAGE = "E0210",
    NOT_FINITE = "E0220",
    UNREADABLE_FILE = "E0221",
}
