//! What the site's build asks for: each language's words, the codes' explanations, and the fonts.

use gfxc_driver::languages::{FRONTENDS, catalogs};
use gfxc_frontend::{Arguments, Frontend, Notation};
use gfxc_text::FontId;
use serde_json::{Value, json};

pub fn describe() -> Value {
    json!({
        "languages": FRONTENDS.iter().map(|&each| language(each)).collect::<Value>(),
        "fonts": FontId::built_in_files().collect::<Value>(),
        "explanations": catalogs().map(|catalog| catalog.explanations).collect::<Value>(),
    })
}

fn language(frontend: &dyn Frontend) -> Value {
    let builtins = frontend.builtins();
    let names = |is_constant| {
        let wanted = builtins.iter().filter(|builtin| builtin.is_constant == is_constant);
        wanted.map(|builtin| builtin.name).collect::<Value>()
    };
    let comments = match frontend.notation() {
        Notation::Words { comments } => Some(comments),
        Notation::Characters => None,
    };
    let arguments = match frontend.arguments() {
        Arguments::None => "none",
        Arguments::Size => "size",
        Arguments::Any => "any",
    };
    json!({
        "id": frontend.id(),
        "name": frontend.name(),
        "extension": frontend.extension(),
        "arguments": arguments,
        "comments": comments,
        "keywords": frontend.keywords(),
        "functions": names(false),
        "constants": names(true),
    })
}
