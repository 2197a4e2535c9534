//! g2D programs that mostly keep to sensible kinds, so that they run a while before any error.
//! Every call spends from `fuel`, and every loop has a counter of its own, so they all end.

use super::grammar::Grammar;

#[rustfmt::skip]
pub const GRAMMAR: Grammar = &[
    ("program", &["size(32)
        fuel := 60 i := «small» j := 3 x := «float» y := «number literal» s := \"é\" v := null
        a := [1, 2.5, 3, 4] h := {\"p\": 1, \"q\": 0.5, \"list\": [7]} f := abs g := max
        «define» «define» «define»
        «loop» «statements»
        print([i, j, x, y, len(s), v, a, h], \"\\n\")"]),
    ("define", &["f := «function»", "g := «function»", "g = «function»", "max := «function»", ""]),
    ("function", &[
        "3×fn(x) { «spend» «statements» «number» }",
        "2×fn(y) { «number» * 0 + y }",
        "fn(x) { «spend» j := «int» f := fn(y) { «spend» j = j + 1 «statement» x + j } «statement» f(«number») }",
        "fn(k) { fn(x) { «spend» k = k + 1 return x * k } }(«number literal»)",
        "fn(k) { fn(x) { x - k } }(«number literal»)",
        "fn(x) { «spend» if «test» { return «number» } y := «number» «statement» y }",
        "fn(x) { «spend» a := [x, [x], {\"p\": x}, 0] «garbage» a[2].p + a[1][0] }",
    ]),
    ("spend", &["fuel = fuel - 1 if fuel < 0 { return 1 }"]),
    ("statements", &["«statement»", "3×«statement» «statement» «statements»"]),
    ("statement", &[
        "4×«number name» = «number»;",
        "2×«int name» = «int»;",
        "2×«number name» «operator»= «number»;",
        "«int name» «ring»= «int»;",
        "a[«position»] «operator»= «number»;",
        "h.«field» «operator»= «number»;",
        "«number name» := «number»;",
        "«int name» := «int»;",
        "2×v = «any»;",
        "v := «any»;",
        "s = «string»;",
        "2×a = append(a, «number»);",
        "2×a[«position»] = «number»;",
        "v = a; a = append(a, 1); a[0] = «number»;",
        "2×h.«field» = «number»;",
        "h = {\"q\": «number», \"p\": «number», \"list\": a};",
        "r«#» := {\"q\": x} r«#».p = y; x = 1; y = 2; r«#».list = a; v = [r«#», len(keys(r«#»))]; r«#».q = «number»; h = r«#»;",
        "h[«int» % 12] = «any»;",
        "h = delete(h, «int» % 12);",
        "3×print(«any», \" \");",
        "3×if «test» { «statements» }",
        "2×if «test» { «statement» } else { «statements» }",
        "3×«loop»",
        "i = 0; j = 0; while (i < 3) { i = i + 1; x = x + 1 } while (j < 2) { j = j + 1; y = x + i }",
        "switch «any» { case 1, 2.5, \"é\" { «statement» } case «test» { «statement» } default { «statement» } }",
        "«callee»(«number»);",
        "circle(«number», «number», 4) fill();",
        "«garbage»",
        "«risky»",
    ]),
    ("loop", &[
        "3×n«#» := 0 while (n«#» < «small») { «statements» n«#» = n«#» + 1 }",
        "n«#» := 0 while (n«#» < «small») { n«#» += 1 «jump» «statements» }",
        "2×for «int name» in range(«int bounds») { «jump» «statements» }",
        "2×for «number name» in range(«bounds») { «statement» «jump» «statement» }",
        "for y in [«number», x, «number»] { «statement» «jump» }",
        "n«#» := 0 for v in «items» { n«#» += 1 if n«#» > 4 { break } «statement» }",
    ]),
    ("jump", &["", "if «test» { break }", "if «test» { continue }", "switch «int» % 3 { case 0 { break } case 1 { continue } }"]),
    ("int bounds", &["«small»", "«int» % 3, «small»", "«small», «int» % 2, -2", "-3, 3, «int» % 4"]),
    ("bounds", &["«int bounds»", "2.5", "0.1, 0.5, 0.1", "1, -1, -0.75", "«small», «number» % 4", "«number» % 2, 2.5"]),
    ("items", &["a", "h", "s", "h.list", "range(«small»)", "v"]),
    ("garbage", &["n«#» := 0 while (n«#» < 90) { junk := [n«#», {\"z\": str(n«#»)}] junk[0] = fn() { junk } n«#» = n«#» + 1 }"]),
    ("risky", &[
        "20×", "y = v + 1;", "x = -v;", "v = v[i];", "v.p = 1;", "v = v();", "i = 7 % j;", "a[j] = 0;", "v = a[x];", "a[y] = \"z\";", "v = v < x;",
        "v = len(v);", "v = sqrt(v);", "v = int(v);", "f();", "if «test» { w := 1 } print(w);", "return 2;", "exit(3);",
    ]),
    ("any", &[
        "«number»", "2×«int»", "«string»", "«test»", "2×v", "null", "[«any», «any»]", "{\"p\": «any», «int»: v}",
        "a[«int»]", "h[«int» % 12]", "h[\"l\" + \"ist\"]", "h.none", "if «test» { «any» }", "type(«callee»)",
    ]),
    ("number", &[
        "4×«number name»", "2×«number literal»", "2×«int»", "5×(«number» «operator» «number»)", "-(«number»)",
        "(«number» % 2.5)", "2×«callee»(«number»)", "«maths»(«number»)", "«maths2»(«number», «number»)",
        "2×a[«position»]", "2×h.«field»", "(if «test» { «number» } else { «number» })", "[f, g][«bit»](«number»)",
    ]),
    ("int", &[
        "4×«int name»", "2×«int literal»", "3×(«int» «ring» «int»)", "(«int» / «divisor»)", "(«int» % «divisor»)",
        "(«int» % (j * j + 1))", "int(«number»)", "abs(«int»)", "len(a)", "len(h.list)", "len(s)", "randi(9)",
    ]),
    ("test", &[
        "4×«number» «order» «number»", "«int» «order» «int»", "(«any») == («any»)", "v != null", "s < «string»",
        "(«test» && «test»)", "(«test» || «test»)", "!(«any»)", "v", "true",
    ]),
    ("string", &["\"ab\"", "s[«int»]", "str(«number»)", "(s + \"a long piece of text, é\")"]),
    ("callee", &["3×f", "3×g", "max"]),
    ("number name", &["x", "y"]),
    ("int name", &["i", "j"]),
    ("field", &["p", "q"]),
    ("position", &["0", "1", "3", "2.0"]),
    ("bit", &["0", "1"]),
    ("small", &["1", "2", "3", "5"]),
    ("number literal", &["«int literal»", "«float»"]),
    ("int literal", &["0", "1", "2", "7", "(-1)", "(-13)", "1000003", "9007199254740993", "(-9223372036854775807 - 1)"]),
    ("float", &["0.0", "0.5", "2.0", "2.5", "(-1.5)", "0.49999999999999994", "4503599627370497.0"]),
    ("divisor", &["1", "2", "3", "8", "(-1)", "(-4)", "1000003"]),
    ("operator", &["+", "-", "*", "/"]),
    ("ring", &["+", "-", "*"]),
    ("order", &["<", "<=", ">", ">=", "==", "!="]),
    ("maths", &["abs", "float", "int", "sqrt", "sin", "cos", "atan"]),
    ("maths2", &["pow", "atan2", "hypot", "min"]),
];
