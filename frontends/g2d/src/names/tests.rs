use super::{Access, Meaning};
use crate::testing::checked;

/// What the last read of `name` may mean, as scopes: `1?` if that one's variable may be bound.
fn meanings(text: &str, name: &str) -> String {
    checked(text, |checked| {
        let names = &checked.modules[0].names;
        let found =
            names.uses.iter().rfind(|each| each.name.text == name && each.access == Access::Read);
        let found = found.unwrap();
        let candidates =
            found.candidates.iter().map(|&id| format!("{}?", names.variables[id].scope));
        let fallback = found.fallback.map(|meaning| match meaning {
            Meaning::Variable(id) => names.variables[id].scope.to_string(),
            Meaning::Predefined(_) => "built-in".into(),
        });
        candidates.chain(fallback).collect::<Vec<_>>().join(" ")
    })
}

#[test]
fn a_use_above_every_binding_skips_the_local() {
    assert_eq!(meanings("n := 1 fn() { n := n + 1 }", "n"), "0");
    assert_eq!(meanings("len := len([])", "len"), "built-in");
}

#[test]
fn a_loop_brings_a_binding_round_to_the_uses_above_it() {
    assert_eq!(meanings("n := 1 fn() { while (1) { n := n + 1 } }", "n"), "1? 0");
    assert_eq!(meanings("switch 1 { default { n } case n := 2 {} }", "n"), "0?");
}

#[test]
fn a_binding_is_certain_if_every_branch_that_goes_on_makes_it() {
    assert_eq!(meanings("if 1 { n := 1 } else if 2 { return } else { n := 2 } n", "n"), "0");
    assert_eq!(meanings("switch 1 { case 1 { n := 1 } default { n := 2 } } n", "n"), "0");
    assert_eq!(meanings("if 1 { n := 1 } else if 2 { n := 2 } n", "n"), "0?");
    assert_eq!(meanings("while (1) { n := 1 } n", "n"), "0?");
    assert_eq!(meanings("1 || (n := 1) n", "n"), "0?");
}

#[test]
fn a_function_may_run_before_or_after_a_later_binding() {
    assert_eq!(meanings("f := fn() { max } max := 1", "max"), "0? built-in");
    assert_eq!(meanings("max := fn() { max }", "max"), "0");
}
