//! Well-typed Papyrus programs that show their variables as pixels. Calls pass on a smaller `n`.

use super::grammar::Grammar;

#[rustfmt::skip]
pub const GRAMMAR: Grammar = &[
    ("program", &["
        const K: int = «int literal» / 3 + abs(-2);
        def small(i:int, x:float) : int { return i / «divisor» + int(x) % (i + 3); }
        def whole(n:int, i:int, x:float) : int { if (n < 0) { return i; } «locals» «statement» return «int»; }
        def real(n:int, i:int, x:float) : float { if (n < 0) { return x; } «locals» return «float»; }
        def show(row:int, i:int) { put(0, row, rgba(i % 256, i / 256 % 256, i / 65536 % 256, -i / 16777216 + 128)); }
        def main() {
            n:int = 1; i:int = «int literal»; x:float = «float literal»; «locals»
            create_canvas(8, 8); «loop» «statements»
            show(0, i); show(1, j); show(2, int(x * 1000.0)); show(3, int(y)); put(1, 0, c);
            save_canvas(); «after»
        }"]),
    ("locals", &["j:int = «int literal»; y:float = «float literal»; c:color;"]),
    ("after", &["12×", "put(0, 0, c);", "i = width();", "show(0, 1);", "c = sample(1, 1);"]),
    ("statements", &["«statement»", "3×«statement» «statement» «statements»"]),
    ("statement", &[
        "3×«int name» = «int»;", "3×«float name» = «float»;", "c = «color»;", "3×put(«place», «place», «color»);",
        "show(«place», «int»);", "2×if («test») { «statements» }", "if («test») { «statement» } else { «statement» }",
        "2×if (i % «divisor» == 0) { i = i / 2; j = i; } else { «int name» = 3 * j + 1; }", "if (i < j) { j = i; i = 7; }",
        "3×if (i «order» «int literal») { show(2, i / 8 + i % 4 * 9); j = i / 2 + i % 256; i = 5 * «int»; }",
        "«int name» «ring»= «int»;", "«float name» /= «float»;",
        "2×«loop»", "subcanvas(«place», «place», 3, 4) { fill(«color»); «statement» }",
    ]),
    ("loop", &["k«#»:int; while (k«#» < 3) { «statements» k«#» = k«#» + 1; }",
        "for (k«#» in range(«range»)) { j += k«#»; «jump» «statements» }",
    ]),
    ("range", &["3", "i % 3, 3", "2, -1, -1", "j % 4, 9, 4", "0, -5, i % 2 - 3", "2147483640, 2147483647, 5", "1, 3, abs(j % 9)"]),
    ("jump", &["2×", "if («test») { break; }", "if («test») { continue; }", "subcanvas(1, 1, 2, 2) { fill(sample_below(2, 2)); if («test») { break; } }"]),
    ("int", &[
        "8×«int name»", "4×«int literal»", "8×(«int» «ring» «int»)", "3×(«int» / «divisor»)", "3×(«int» % «divisor»)",
        "(«int» «division» («int» * 2 + 1))", "-(«int»)", "(«int» ^ 3)", "2×int(«float»)", "floor(«float»)",
        "ceil(«float»)", "2×«channel»(«color»)", "width()", "whole(n - 1, «int», x)", "small(«int», «float»)", "«risky»",
        "K", "abs(«int»)", "min(«int», «int»)", "clamp(«int», j, 300)", "param(\"n\", 5)",
    ]),
    ("risky", &["10×j", "(i «division» j)", "(i ^ j)"]),
    ("float", &[
        "4×«float name»", "2×«float literal»", "5×(«float» «operator» «float»)", "(«int» «operator» «float»)",
        "float(«int»)", "-(«float»)", "(«float» ^ 2)", "(«float» ^ 2.0)", "sin(«float»)", "cos(«float»)", "real(n - 1, i, «float»)",
        "2×«function»(«float»)", "(«float» % «float»)", "2×«function of two»(«float», «float»)", "mix(x, y, «float»)", "random()",
    ]),
    ("color", &["c", "#80ff0001", "rgb(«int», «int», «int»)", "rgb(«int» % 256, «int» % 512, j % 4)", "rgba(i, j, «int», «int»)", "2×sample(«place», «place»)", "hsl(«float», 80.0, «float»)", "mix(c, «color», «float»)"]),
    ("test", &[
        "2×«int» «order» «int»", "2×«float» «order» «float»", "c == «color»", "!(«test»)", "(«test» && «test»)",
        "(«test» || «test»)", "((«test») != («test»))",
    ]),
    ("place", &["2", "7", "8", "-1", "4×(«int» % 8)"]),
    ("int name", &["i", "j"]),
    ("float name", &["x", "y"]),
    ("int literal", &["0", "1", "2", "5", "-1", "-77", "300", "16777217", "2147483647", "-2147483648"]),
    ("float literal", &["0.0", "0.1", "2.0", "-2.5", "3000000000.0"]),
    ("divisor", &["1", "2", "7", "256", "-1", "-8"]),
    ("division", &["/", "%"]),
    ("ring", &["+", "-", "*"]),
    ("operator", &["+", "-", "*", "/", "^"]),
    ("order", &["<", "<=", ">", ">=", "==", "!="]),
    ("function", &["sqrt", "tan", "asin", "acos", "exp", "log", "fract", "abs"]),
    ("function of two", &["atan2", "min", "max", "noise"]),
    ("channel", &["red", "green", "blue", "alpha"]),
];
