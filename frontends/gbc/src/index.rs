//! What an editor shows: what each operation is and takes, names, and colours.

use gfxc_frontend::builtin::Signature;
use gfxc_frontend::index::{
    Call, ColorLiteral, Index, Note, Reference, Symbol, SymbolKind, Target,
};
use gfxc_ir::drawing::Color;
use gfxc_ir::source::Span;

use crate::operation::{Form, Operation};
use crate::tree::{Kind, Node, Operator, constants};
use crate::usage::{Namespace, Usage};
use crate::{color, grouping};

/// `file` is the span of the whole text.
pub fn index(items: &[Node], file: Span) -> Index {
    let mut index = Index::default();
    for item in items {
        add_notes(item, &grouping::of_node(item), &mut index.notes);
        item.walk(&mut |node| {
            index.colors.extend(color_literal(node));
            index.calls.extend(call(node));
        });
    }
    let usage = Usage::of(items);
    add_symbols(&usage.variables, SymbolKind::Variable, file, &mut index);
    add_symbols(&usage.functions, SymbolKind::Function, file, &mut index);
    index
}

/// `item` is the grouping of the innermost item that holds `node`.
fn add_notes(node: &Node, item: &str, notes: &mut Vec<Note>) {
    match &node.kind {
        Kind::Apply(operator, _) => notes.push(note(*operator, &grouping::of_node(node), item)),
        Kind::Chain(first, links) => notes
            .extend((0..links.len()).map(|last| {
                note(links[last].0, &grouping::of_chain(first, &links[..=last]), item)
            })),
        Kind::Number | Kind::Error(_) => {}
    }
    let holds_items =
        node.is_error() || node.applied().is_some_and(|(it, _)| it.holds_statements());
    for child in node.children() {
        let own = holds_items.then(|| grouping::of_node(child));
        add_notes(child, own.as_deref().unwrap_or(item), notes);
    }
}

fn note(Operator { operation, span }: Operator, grouping: &str, item: &str) -> Note {
    let (definition, signature) = (operation.definition(), operation.signature().text);
    // `` ` `` is an operation, so code needs the longer quotes.
    let mut text = format!("**{}** `` {signature} ``\n\n{}", definition.name, definition.summary);
    if definition.form != Form::Bare {
        text += &format!("\n\nGrouped as `` {grouping} ``");
        if item != grouping {
            text += &format!(" in `` {item} ``");
        }
    }
    Note { span, text }
}

fn call(node: &Node) -> Option<Call> {
    let Kind::Apply(Operator { operation, span }, operands) = &node.kind else { return None };
    let (_, leading) = operands.split_last().filter(|_| operation.form() == Form::Prefix)?;
    Some(Call {
        builtin: operation.symbol(),
        span: Span { start: span.end, ..node.span },
        argument_ends: leading.iter().map(|operand| operand.span.end).collect(),
    })
}

/// The literal includes its operation, since only `C` can spell every colour that may be picked.
fn color_literal(node: &Node) -> Option<ColorLiteral> {
    let (operation, operands) = node.applied()?;
    let convert = match operation {
        Operation::Rgb => color::rgb,
        Operation::Hsl => color::hsl,
        Operation::Cmyk => color::cmyk,
        _ => return None,
    };
    let values = constants(operands).filter(|values| operation.arity().contains(&values.len()))?;
    let channels = [0, 1, 2, 3].map(|at| values.get(at).copied().unwrap_or(color::OPAQUE));
    Some(ColorLiteral { span: node.span, color: convert(channels), spell })
}

fn spell(Color { red, green, blue, alpha }: Color) -> String {
    match alpha {
        u8::MAX => format!("C{red},{green},{blue}"),
        _ => format!("C{red},{green},{blue},{alpha}"),
    }
}

/// A symbol is defined where it is first written, or else where it is first read.
fn add_symbols(names: &Namespace, kind: SymbolKind, file: Span, index: &mut Index) {
    let noun = if kind == SymbolKind::Function { "function" } else { "variable" };
    for (name, uses) in &names.constants {
        let all = uses.writes.iter().chain(&uses.reads);
        let mut places = all.filter_map(|node| Some((node.name_span()?, node.span)));
        let Some((definition, extent)) = places.next() else { continue };
        if uses.writes.iter().any(|write| write.name_span().is_none()) {
            // A lambda's ID is not for people to see.
            continue;
        }
        let target = Target::Symbol(index.symbols.len());
        index.references.extend(places.map(|(span, _)| Reference { span, target }));
        index.symbols.push(Symbol {
            name: name.to_string(),
            kind,
            definition,
            extent,
            scope: file,
            parent: None,
            signature: Signature::plain(format!("{noun} {name}")),
            members: Vec::new(),
            can_rename: false,
        });
    }
}
