//! The part of a pattern from a `%` to its verb.

use gfxc_ir::runtime::{Fault, Stop, Value};

use crate::builtins::printing::Text;
use crate::codes;

const VERBS: &str = "vdsqfFeEgGxXobct%";
/// The largest width or precision, as in Go.
const LARGEST_COUNT: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Directive {
    pub plus: bool,
    pub minus: bool,
    pub zero: bool,
    pub sharp: bool,
    pub space: bool,
    pub width: usize,
    pub precision: Option<usize>,
    pub verb: char,
}

impl Directive {
    /// Takes a directive, less its `%`, off the front of `rest`. A `*` takes the next value.
    pub fn parse(
        rest: &mut &str,
        next_value: &mut impl FnMut() -> Result<Value, Fault>,
    ) -> Result<Self, Fault> {
        let flags = take_while(rest, |character| "+-0# ".contains(character));
        let width = count(rest, next_value)?;
        let mut precision = None;
        if let Some(after) = rest.strip_prefix('.') {
            *rest = after;
            precision = usize::try_from(count(rest, next_value)?).ok();
        }
        let mut characters = rest.chars();
        let verb = characters.next();
        *rest = characters.as_str();
        let minus = flags.contains('-') || width < 0;
        Ok(Self {
            plus: flags.contains('+'),
            minus,
            zero: flags.contains('0') && !minus,
            sharp: flags.contains('#'),
            space: flags.contains(' '),
            width: width.unsigned_abs() as usize,
            precision,
            verb: verb.filter(|&verb| VERBS.contains(verb)).ok_or_else(|| unknown_verb(verb))?,
        })
    }

    /// Writes `field`, padded to the width.
    pub fn pad(self, text: &mut Text, field: &str, may_use_zeros: bool) -> Result<(), Stop> {
        let missing = self.width - field.chars().take(self.width).count();
        let (before, after) = if self.minus { (0, missing) } else { (missing, 0) };
        text.push_repeated(if self.zero && may_use_zeros { '0' } else { ' ' }, before)?;
        text.push(field)?;
        text.push_repeated(' ', after)
    }
}

fn take_while<'a>(rest: &mut &'a str, wanted: impl Fn(char) -> bool) -> &'a str {
    let taken;
    (taken, *rest) = rest.split_at(rest.len() - rest.trim_start_matches(wanted).len());
    taken
}

/// A width or a precision, which is 0 if it is left out.
fn count(
    rest: &mut &str,
    next_value: &mut impl FnMut() -> Result<Value, Fault>,
) -> Result<i64, Fault> {
    let count = match rest.strip_prefix('*') {
        Some(after) => {
            *rest = after;
            match next_value()? {
                Value::Int(count) => Some(count),
                _ => None,
            }
        }
        None => match take_while(rest, |character| character.is_ascii_digit()) {
            "" => Some(0),
            digits => digits.parse().ok(),
        },
    };
    count.filter(|count| count.unsigned_abs() <= LARGEST_COUNT).ok_or_else(|| {
        Fault::new(codes::BAD_FORMAT, "the pattern has a bad width or precision")
            .with_label(format!("expected an int of at most {LARGEST_COUNT}"))
    })
}

fn unknown_verb(verb: Option<char>) -> Fault {
    let message = match verb {
        Some(verb) => format!("`%{}` is not a verb", verb.escape_debug()),
        None => "the pattern ends with a `%` that has no verb".into(),
    };
    Fault::new(codes::BAD_FORMAT, message)
        .with_label("expected one of %v %d %s %q %f %e %g %x %X %o %b %c %t")
        .with_help("`%%` prints a percent sign")
}
