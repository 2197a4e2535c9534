//! What editors are told.

use gfxc_frontend::index::{Index, Symbol, SymbolKind, Target};

use super::{Files, in_main};

const SHAPES: &str = "pub def dot(x: int) { } pub def dot(x: float) { dot(1); } def inner() { }";

/// The symbol that is referred to where `before` ends in `text`, which is the first file.
fn symbol_after<'a>(index: &'a Index, text: &str, before: &str) -> &'a Symbol {
    let start = (text.find(before).unwrap() + before.len()) as u32;
    let mut references = index.references.iter();
    match references.find(|each| each.span.file.0 == 0 && each.span.start == start).unwrap().target
    {
        Target::Symbol(id) => &index.symbols[id],
        Target::Builtin(name) => panic!("{name} is built in"),
    }
}

#[test]
fn calls_lead_to_their_overload_in_another_module() {
    let text = "import \"shapes\"; def main() { shapes.dot(1); }";
    let (analysis, sources) = Files::program(text).and("shapes", SHAPES).analyze();
    let dot = symbol_after(&analysis.index, text, "shapes.");
    assert_eq!(dot.signature.text, "dot(x: int)");
    assert_eq!(sources[dot.definition.file].name(), "shapes.pprs");
    let is_dot = |target| matches!(target, Target::Symbol(id) if analysis.index.symbols[id].definition == dot.definition);
    assert_eq!(analysis.index.references.iter().filter(|each| is_dot(each.target)).count(), 2);
}

#[test]
fn a_half_typed_call_knows_its_module_and_that_its_public_functions() {
    for rest in ["", "\n}", "do", "dot(1, "] {
        let text = format!("import \"shapes\" as s; def main() {{ s.{rest}");
        let index = Files::program(&text).and("shapes", SHAPES).analyze().0.index;
        let module = symbol_after(&index, &text, "{ ");
        let members: Vec<_> = module.members.iter().map(|&id| &index.symbols[id].name).collect();
        assert_eq!((module.kind, module.can_rename), (SymbolKind::Module, true));
        assert_eq!(members, ["dot", "dot"]);
    }
}

#[test]
fn a_variable_is_in_scope_from_its_declaration_to_the_end_of_its_block() {
    let text = in_main("if (true) { a: int; a = a; } a: color = #10203040; fill(a);");
    let (analysis, sources) = Files::program(&text).analyze();
    let inner = symbol_after(&analysis.index, &text, "a = ");
    assert_eq!(sources.slice(inner.scope), Some(" a = a; }"));
    assert_eq!(symbol_after(&analysis.index, &text, "fill(").signature.text, "a: color");
    let literal = &analysis.index.colors[0];
    assert_eq!((literal.color.red, (literal.spell)(literal.color)), (0x10, "#10203040".into()));
}

#[test]
fn scopes_reach_the_end_of_an_unclosed_block() {
    let text = "def main() { a: int;\n    \n";
    let index = Files::program(text).analyze().0.index;
    assert!(index.symbols.iter().all(|symbol| symbol.scope.touches(text.len())));
}

#[test]
fn names_after_a_stray_bracket_keep_their_meaning() {
    for body in ["if (true) { } }\nfill(a);", "while (1 > 0() { fill(a); }"] {
        let text = in_main(&format!("a: color; {body}"));
        let index = Files::program(&text).analyze().0.index;
        assert_eq!(symbol_after(&index, &text, "fill(").signature.text, "a: color");
    }
}

#[test]
fn constants_and_counters_are_symbols() {
    let text = "import \"a\"; def main() { for (i in range(a.SIDE)) { resize(i, 1); } }";
    let files = Files::program(text).and("a", "pub const SIDE: int = 2;");
    let (analysis, sources) = files.analyze();
    assert_eq!(symbol_after(&analysis.index, text, "a.").signature.text, "const SIDE: int");
    let counter = symbol_after(&analysis.index, text, "resize(");
    assert_eq!(sources.slice(counter.scope), Some("{ resize(i, 1); }"));
}
