//! How a language describes what it predefines. One table of these for each language feeds its
//! checker, the language server and the reference in the docs.

/// One way to use a predefined name. A name with several forms has an entry for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Builtin {
    /// The name as a program writes it.
    pub name: &'static str,
    /// The heading that it stands under in the reference.
    pub group: &'static str,
    /// Whether it is a value rather than something to call.
    pub is_constant: bool,
    /// Whether the language's original implementation lacks it.
    pub is_addition: bool,
    /// How it is used.
    pub signature: Signature,
    /// What it does: a sentence or two of Markdown, on one line.
    pub summary: &'static str,
}

/// How something is called, in the language's own notation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// The whole of it, such as `circle(x, y, r)`.
    pub text: String,
    /// The part of `text` for each parameter, in order.
    pub parameters: Vec<std::ops::Range<usize>>,
}

impl Signature {
    /// For what takes no arguments, such as a variable.
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), parameters: Vec::new() }
    }

    /// `before`, the parameters with `separator` between them, and `after`.
    pub fn new(
        before: &str,
        parameters: impl IntoIterator<Item = impl AsRef<str>>,
        separator: &str,
        after: &str,
    ) -> Self {
        let mut signature = Self::plain(before);
        for parameter in parameters {
            if !signature.parameters.is_empty() {
                signature.text.push_str(separator);
            }
            let start = signature.text.len();
            signature.text.push_str(parameter.as_ref());
            signature.parameters.push(start..signature.text.len());
        }
        signature.text.push_str(after);
        signature
    }
}
