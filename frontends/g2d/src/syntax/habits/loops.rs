//! Other languages' `for` loops, rewritten as g2D's.

use std::ops::Range;

use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::Tokens;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::BinaryOp::{And, Ge, Gt, Le, Lt, Or};

use super::end_of_header;
use crate::syntax::keywords::siblings;
use crate::syntax::token::Token::{
    self, Assign, Bind, Comma, Continue, Name, OpenBrace, OpenParen, Operator, Semicolon,
};

/// How a g2D loop is written.
pub const HOW_TO_LOOP: &str = "write `for i in range(n) { ... }`, or `for item in array { ... }`";

const ONE_VARIABLE: &str =
    "a loop has one variable: count with `for i in range(len(a))`, or read `hash[key]` in the body";

/// A longer body gets no fix, since nested loops would each copy it.
const LONGEST_BODY: usize = 2_000;

/// The error for the `for` at `at`, which no name and `in` follow.
pub fn error(tokens: &Tokens<Token>, at: usize) -> Diagnostic {
    let error =
        |help: &str| foreign_habit(tokens.span(at), "this isn't how g2D writes `for`", help);
    let closer = tokens.partner(at + 1).filter(|_| tokens.kind(at + 1) == Some(OpenParen));
    let end = closer.map_or_else(|| end_of_header(tokens, at + 1), |closer| closer + 1);
    let header = Header { tokens, clauses: closer.map_or(at + 1..end, |closer| at + 2..closer) };
    let has_block = tokens.kind(end) == Some(OpenBrace);
    if let Some(new) = header.over_elements().or_else(|| header.over_range()) {
        return error(&format!("write `{new} {{ ... }}`")).with_fix(tokens.span_of(at..end), new);
    }
    let body = tokens.partner(end).filter(|_| has_block).map(|closer| end..closer);
    match body.and_then(|body| Some((body.end, header.as_while(body)?))) {
        Some((closer, new)) => {
            error("write a `while` loop, with the update at the end of its body")
                .with_fix(tokens.span_of(at..closer), new)
        }
        None if header.has_several_variables() => error(ONE_VARIABLE),
        None => error(HOW_TO_LOOP),
    }
}

/// What stands between a `for` and its block, without the parentheses.
struct Header<'a, 's> {
    tokens: &'a Tokens<'s, Token>,
    clauses: Range<usize>,
}

impl<'s> Header<'_, 's> {
    /// `i, x in a` and `[x, y] in a`.
    fn has_several_variables(&self) -> bool {
        let mut variables =
            self.clauses.clone().take_while(|&at| !matches!(self.tokens.text(at), "in" | "of"));
        self.three_clauses().is_none() && variables.any(|at| self.tokens.kind(at) == Some(Comma))
    }

    /// `const x of a` and `x in a`.
    fn over_elements(&self) -> Option<String> {
        let clause = self.without_declarator(self.clauses.clone());
        let (name, word, items) = (clause.start, clause.start + 1, clause.start + 2..clause.end);
        let is_match = self.tokens.kind(name) == Some(Name)
            && matches!(self.tokens.text(word), "of" | "in" | ":")
            && !items.is_empty();
        is_match.then(|| format!("for {} in {}", self.tokens.text(name), self.text(items)))
    }

    /// `i = a; i < b; i += step`, and the same downwards.
    fn over_range(&self) -> Option<String> {
        let [start, test, update] = self.three_clauses()?;
        let (name, start) = self.initializer(start)?;
        let Operator(order @ (Lt | Le | Gt | Ge)) = self.tokens.kind(test.start + 1)? else {
            return None;
        };
        let limit = test.start + 2..test.end;
        let is_compound = self.has(limit.clone(), &[Operator(And), Operator(Or)]);
        if self.tokens.text(test.start) != name || limit.is_empty() || is_compound {
            return None;
        }
        let (sign, back) = if matches!(order, Lt | Le) { ("+", "") } else { ("-", "-") };
        let step = self.step(update, name, sign)?;
        let limit = match self.text(limit.clone()).strip_suffix(".length") {
            Some(array) if limit.len() == 3 => format!("len({array})"),
            _ => self.text(limit).into(),
        };
        let stop = match (order, step.parse::<f64>()) {
            (Lt | Gt, _) => limit,
            (_, Ok(step)) if step.fract() != 0.0 => format!("{limit} {sign} {}", step / 2.0),
            _ if limit == "0" => format!("{back}1"),
            _ => format!("{limit} {sign} 1"),
        };
        Some(match (start, back, &step[..]) {
            ("0", "", "1") => format!("for {name} in range({stop})"),
            (_, "", "1") => format!("for {name} in range({start}, {stop})"),
            _ => format!("for {name} in range({start}, {stop}, {back}{step})"),
        })
    }

    /// Any three clauses, up to the `}` of the `body`.
    fn as_while(&self, body: Range<usize>) -> Option<String> {
        let [start, test, update] = self.three_clauses()?;
        // A `continue` would skip the update.
        if body.len() > LONGEST_BODY
            || body.clone().any(|at| self.tokens.kind(at) == Some(Continue))
            || self.has(self.clauses.clone(), &[Comma])
        {
            return None;
        }
        let binding = match self.initializer(start.clone()) {
            Some((name, value)) => format!("{name} := {value}  "),
            None => start.is_empty().then_some("")?.into(),
        };
        let test = if test.is_empty() { "true" } else { self.text(test) };
        let gap = if update.is_empty() { "" } else { "  " };
        Some(format!("{binding}while ({test}) {}{gap}{}", self.text(body), self.text(update)))
    }

    fn three_clauses(&self) -> Option<[Range<usize>; 3]> {
        let Range { start, end } = self.clauses;
        let inside = siblings(self.tokens, start).take_while(|&at| at < end);
        let ends: Vec<_> = inside.filter(|&at| self.tokens.kind(at) == Some(Semicolon)).collect();
        let [first, second] = ends[..] else { return None };
        Some([start..first, first + 1..second, second + 1..end])
    }

    /// The name and the value of `let name = value`.
    fn initializer(&self, clause: Range<usize>) -> Option<(&'s str, &'s str)> {
        let Range { start, end } = self.without_declarator(clause);
        let is_match = start + 2 < end
            && matches!(self.tokens.kinds()[start..], [Name, Assign | Bind, ..])
            && !self.has(start..end, &[Comma]);
        is_match.then(|| (self.tokens.text(start), self.text(start + 2..end)))
    }

    /// How far `update` moves `name` in the direction of `sign`.
    fn step(&self, update: Range<usize>, name: &str, sign: &str) -> Option<String> {
        let words: Vec<_> = update.clone().map(|at| self.tokens.text(at)).collect();
        let joined = words.concat();
        if joined == format!("{name}{sign}{sign}") || joined == format!("{sign}{sign}{name}") {
            return Some("1".into());
        }
        let rest = match words[..] {
            _ if self.has(update.clone(), &[Comma]) => return None,
            [target, operator, _, ..] if target == name && operator == format!("{sign}=") => 2,
            // With a longer right side, the operators might group in another way.
            [target, "=", left, operator, _] if [target, left, operator] == [name, name, sign] => 4,
            _ => return None,
        };
        let step = self.text(update.start + rest..update.end);
        // A step that depends on the counter isn't constant.
        (!words[rest..].contains(&name)).then(|| {
            if sign == "-" && words.len() > rest + 1 { format!("({step})") } else { step.into() }
        })
    }

    fn without_declarator(&self, clause: Range<usize>) -> Range<usize> {
        let has_declarator = self.tokens.kind(clause.start + 1) == Some(Name)
            && !matches!(self.tokens.text(clause.start + 1), "of" | "in");
        clause.start + usize::from(has_declarator)..clause.end
    }

    /// Whether one of `kinds` stands in `run`, outside any brackets.
    fn has(&self, run: Range<usize>, kinds: &[Token]) -> bool {
        let mut inside = siblings(self.tokens, run.start).take_while(|&at| at < run.end);
        inside.any(|at| kinds.contains(&self.tokens.kinds()[at]))
    }

    fn text(&self, run: Range<usize>) -> &'s str {
        self.tokens.source(self.tokens.span_of(run))
    }
}
