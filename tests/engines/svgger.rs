//! SVG-GER programs whose recursion counts `n` down.

use super::grammar::Grammar;

#[rustfmt::skip]
pub const GRAMMAR: Grammar = &[
    ("program", &["PROGRAM P { PEN_DOWN. REPEAT 2 Tree(3, «number»). Leaf(1, «number»). }
        FUNCTION Tree(n, a) { RETURN_IF_ZERO(n). «statements» Tree(n - 1, «value»). Leaf(n, «value»). «statement» }
        FUNCTION Leaf(n, a) { «statements» }"]),
    ("statements", &["«statement»", "3×«statement» «statements»"]),
    ("statement", &[
        "6×MOVE(«value»).", "2×GO_TO(«value», «value»).", "3×TURN_LEFT.", "3×TURN_RIGHT.", "PEN_UP.", "2×PEN_DOWN.",
        "SET_RANDOM_COLOR.", "SET_COLOR(n, 9, n * 85).", "SET_WIDTH(n).", "RETURN_IF_ZERO(«value»).",
        "3×REPEAT n - 1 { «statements» }", "«risky»",
    ]),
    ("risky", &["4×{ }", "SET_WIDTH(«value»).", "SET_COLOR(0, «value», 0).", "MOVE(9 / «value»)."]),
    ("value", &["3×a", "2×n", "2×«number»", "3×(«value» «ring» «value»)", "(«value» / (n * 2 - 3))", "(«value» / 7)", "-a"]),
    ("number", &["0", "1", "9", "100", "2147483647", "(-2147483647 - 1)"]),
    ("ring", &["+", "-", "*"]),
];
