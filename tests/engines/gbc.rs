//! GBC programs with constant and computed names. Functions spend from variable 99 before they call.

use super::grammar::Grammar;

#[rustfmt::skip]
pub const GRAMMAR: Grammar = &[
    ("program", &["(a99,40){1(«value»))
        {2(a99,(a99)-1)i((a99)>0)«statements»(q«function»,«value»))(«value»))
        L3«statements»)«statements»
        p(a0)%500,(a1)%500d p(a2)*99%500,(a3)%500P«after»"]),
    ("after", &["9×", "(q7)", "(q(a0))"]),
    ("statements", &["«statement»", "3×«statement»«statement»«statements»"]),
    ("statement", &[
        "5×(a«name»,«value»)", "(a(«value»),«value»)", "2×(a«name»,(q«function»,«value»,«value»))", "2×i(«value»)«statements»)",
        "2×L3«statements»i(«value»);)«statement»)", "2×p«value»,«value»d", "p«value»,«value»P", "C«value»,«value»,«value»#",
        "t«value»,1r«value»d<", "{1(«value»))", "(a«name»,(q@(«value»)),3))",
    ]),
    ("function", &["1", "2", "(1+((a0)>1))"]),
    ("value", &[
        "5×(a«name»)", "3×«number»", "7×(«value»«infix»«value»)", "3×(«prefix»«value»)", "2×(«pair»«value»,«value»)",
        "(I«value»,«value»,«value»)", "(a«value»)", "(a(n1))", "(A(«value»)(«value»)))", "(U(«value»)(«value»)))",
    ]),
    ("name", &["0", "1", "2", "3"]),
    ("number", &["0", "1", "2", "3", ".5", "17", "255", "(n4)", "(1/0)"]),
    ("infix", &["2×+", "2×-", "2×*", "/", "^", "%", "~", ">", "g", "=", "x"]),
    ("prefix", &["n", "N", "s", "o", "_", "`", "\"", "\\", "!s", "!Y", "E"]),
    ("pair", &["&", "|", "X", "\\"]),
];
