//! g2D programs that pass small records, tuples, arrays and hashes round loops and functions, where
//! the optimiser knows enough to take them apart, and must still see each alias and each failure.

use super::grammar::Grammar;

#[rustfmt::skip]
pub const GRAMMAR: Grammar = &[
    ("program", &["vec := fn(x, y) { {\"x\": x, \"y\": y} }
        add := fn(a, b) { vec(a.x + b.x, a.y + b.y) }
        turn := fn(t) { [t[1], t[0] * 0.5] }
        filled := fn(n, v) { if n == 0 { [] } else { append(filled(n - 1, v), v) } }
        mapped := fn(a, f) { out := [] for e in a { out = append(out, f(e)) } out }
        grid := [[1, 2, 3], filled(3, 4)] cells := [0.5, 1.5, 2.5, 3.5] old := cells
        list := [vec(1.0, 2.0), vec(3.0, 4.0)] table := {} word := \"F+é[\" total := 0
        work := fn(i) { p := vec(«number literal», 1.5) q := p t := [1.0, 2.0] «loop» «statement» return [p, t] }
        p := vec(0.5, «number literal») q := vec(2.0, 1.0) t := [0, 1.5] i := 1
        «loop» print(work(1)) «loop»
        print(p, q, t, list, cells, old, grid, table, word, total) «ending»"]),
    ("ending", &["3×", "for i in range(2) { «risky» «statement» }"]),
    ("loop", &[
        "for k«#» in range(«count») { i = k«#» % 2; «statements» }",
        "n«#» := 0 while (n«#» < len(cells)) { total += cells[n«#»]; «statements» n«#» += 3 + len(cells) / 2 }",
        "for e«#» in list { total += e«#».y; «statements» if «test» { break } }",
        "for row«#» in grid { for c«#» in row«#» { total += c«#»; «statement» } }",
    ]),
    ("statements", &["«statement»", "4×«statement» «statement» «statement»"]),
    ("statement", &[
        "5×p = «vector»;", "2×q = «vector»;", "3×t = «tuple»;", "3×total += «number»;",
        "2×«change»", "«risky»", "2×if «test» { «statement» }", "if «test» { «statement» } else { «statement» }",
        "list[i] = «vector»;", "list = slice(append(list, «vector»), 1);", "print(«vector», «tuple»);",
        "2×cells[«index»] = «number»;", "grid[i][«index» % 3] = i;",
        "old = cells; cells = append(cells, 0.25); total += old[i];", "old[i] = 7.5;",
        "table[«key»] = «number»;", "table = delete(table, «key»);", "if table[«key»] { total += 1 }",
        "for k«#» in range(40) { table[k«#» * 3] = [k«#»] table = delete(table, k«#») }",
        "switch word[«index»] { case \"F\", 1 { total += 1 } case \"é\" { word = word + \"]\" } default { total -= 1 } }",
        "list = sort(list, fn(v) { -v.x });", "p = choose(list);",
        "old = filled(5, «number»);", "cells = mapped(cells, fn(c) { c + «number» });", "list = mapped(list, fn(v) { «vector» });",
        "old = slice(append(cells, 9.5), 0, -1); cells = append(slice(cells, 1), «number»);",
    ]),
    ("change", &[
        "4×", "p.x = «number»;", "q.y += 1;", "t[0] = «number»;", "list[0].x = 2;", "q.z = i;", "p = {\"y\": 1.0, \"x\": 2.0};",
        "r«#» := {} r«#».x = «number» r«#».y = r«#».x; p = r«#»;",
    ]),
    ("risky", &["2×", "total += cells[i * 9] * cells[i];", "p = list[i + 1];", "total += sqrt(t[i + 1]);", "total = -p.z;", "for c«#» in grid[i * 2] { }"]),
    ("vector", &[
        "p", "q", "3×vec(«number», «number»)", "3×add(«vector», «vector»)", "list[i]",
        "(if «test» { «vector» } else { «vector» })",
    ]),
    ("tuple", &["t", "2×[«number», «number»]", "2×turn(«tuple»)"]),
    ("number", &[
        "«number literal»", "3×«vector».x", "2×p.y", "«tuple»[«bit»]", "2×cells[«index»]", "grid[i][1]", "i",
        "3×(«number» «operator» «number»)", "abs(«number»)", "int(cells[i])", "min(old[i], «number»)",
        "lerp(«number», i, «number»)", "map(«number», 0, «number», 1, 7)", "degrees(«number») - radians(«number»)",
    ]),
    ("test", &["i == 0", "3×«number» < «number»", "p == q", "word[i] == word[«index»]", "q.z != null"]),
    ("key", &["i", "word[i]", "\"x\"", "(word + \" and then more than thirty-two bytes\")", "i == 1", "(i * 3 + 45)"]),
    ("index", &["2×i", "2×i + 1", "0", "3", "min(i + 2, 2)", "int(min(max(i * 9 - 2, 0), 3))"]),
    ("bit", &["0", "1"]),
    ("count", &["0", "3", "4", "30"]),
    ("number literal", &["0.5", "2.0", "0", "3"]),
    ("operator", &["+", "-", "*"]),
];
