//! Every operation of the language. The lexer, the checker, hover text and the reference all read
//! this one table.

use std::ops::RangeInclusive;

use gfxc_frontend::builtin::{Builtin, Signature};

/// Where an operation's operands stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It has none.
    Bare,
    /// After it, with commas between them.
    Prefix,
    /// On either side of it.
    Infix,
    /// They are the items up to its `)`.
    Block,
}

/// One row of the table.
#[derive(Debug)]
pub struct Definition {
    pub symbol: &'static str,
    pub name: &'static str,
    pub form: Form,
    /// Whether it gives no value.
    pub is_statement: bool,
    /// The operands' names. One that ends in `?` may be left out; one in `...` stands for any number.
    operands: &'static str,
    group: &'static str,
    pub summary: &'static str,
}

macro_rules! operations {
    ($($group:literal, $form:ident, statement: $is_statement:literal {
        $($name:ident $symbol:literal $operands:literal $summary:literal)*
    })*) => {
        /// An operation, of any form.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operation { $($($name,)*)* }

        impl Operation {
            pub const ALL: &[Self] = &[$($(Self::$name,)*)*];

            pub fn definition(self) -> &'static Definition {
                match self {
                    $($(Self::$name => &Definition {
                        symbol: $symbol,
                        name: stringify!($name),
                        form: Form::$form,
                        is_statement: $is_statement,
                        operands: $operands,
                        group: $group,
                        summary: $summary,
                    },)*)*
                }
            }

            /// The first operation that is spelled `symbol`, which for `T` is Tangent.
            #[expect(unreachable_patterns, reason = "two operations are spelled `T`")]
            pub fn from_symbol(symbol: &str) -> Option<Self> {
                match symbol {
                    $($($symbol => Some(Self::$name),)*)*
                    _ => None,
                }
            }
        }
    };
}

operations! {
    "Drawing", Bare, statement: true {
        Dot "d" "" "Paints the pixel at the drawing position."
        Path "P" "" "Paints a one-pixel line from the last drawn point to the drawing position."
    }
    "Drawing", Prefix, statement: true {
        Cursor "p" "x y" "Puts the cursor at a point. Nothing is painted."
        Rgb "C" "red green blue alpha?" "Sets the colour from channels of 0 to 255."
        Hsl "H" "hue saturation lightness alpha?" "Sets the colour from channels of 0 to 255; the hue wraps round at 255."
        Cmyk "K" "cyan magenta yellow black" "Sets an opaque colour from inks of 0 to 255."
    }
    "Transforms", Prefix, statement: true {
        Translate "t" "x y" "Pushes a translation, or adds to the one on top of the stack."
        Rotate "r" "radians" "Pushes a clockwise rotation, or adds to the one on top of the stack."
        Scale "S" "x y" "Pushes a scaling, or multiplies the one on top of the stack."
    }
    "Transforms", Bare, statement: true {
        Pop "<" "" "Removes the top transform, if there is one."
        Clear "#" "" "Removes every transform. The cursor stays."
    }
    "Control", Block, statement: true {
        Loop "L" "count items..." "Runs the items `count` times, rounded down."
        If "i" "condition items..." "Runs the items unless the condition is 0."
    }
    "Control", Bare, statement: true {
        Break ";" "" "Leaves the innermost loop."
    }
    "Variables and functions", Prefix, statement: false {
        Variable "a" "number value?" "Gives the variable with this number, after assigning the value if there is one."
        Call "q" "id arguments..." "Stores the arguments in variables -1, -2 and so on, runs a function, and gives its last item."
    }
    "Variables and functions", Block, statement: true {
        Function "{" "id items..." "Makes the items the function with this ID."
    }
    "Variables and functions", Block, statement: false {
        Lambda "@" "items..." "Gives an ID under which `q` runs the items."
    }
    "Arithmetic", Infix, statement: false {
        Plus "+" "x y" "The sum."
        Minus "-" "x y" "The difference."
        Times "*" "x y" "The product."
        Divide "/" "x y" "The quotient; an infinity or NaN if `y` is 0."
        FloorDivide "~" "x y" "The quotient, rounded down."
        Modulo "%" "x y" "The remainder, with the sign of `y`."
        Power "^" "x y" "`x` to the power of `y`."
    }
    "Arithmetic", Prefix, statement: false {
        Negate "n" "x" "Minus `x`."
        Square "\"" "x" "`x` times itself."
        Root "\\" "x degree?" "The square root, or the root of another degree."
        Floor "_" "x" "`x` rounded down."
        Ceiling "`" "x" "`x` rounded up."
    }
    "Arithmetic", Block, statement: false {
        Sum "U" "values..." "The sum of the values."
        Group "(" "value" "The value. White space inside closes no prefix outside."
    }
    "Trigonometry", Prefix, statement: false {
        Sine "s" "radians" "The sine."
        Cosine "o" "radians" "The cosine."
        Tangent "T" "radians" "The tangent. Written `(T...)`, it can't be taken for Any."
        Secant "E" "radians" "One over the cosine."
        Cosecant "O" "radians" "One over the sine."
        Cotangent "Y" "radians" "One over the tangent."
        Arcsine "!s" "x" "The angle whose sine is `x`."
        Arccosine "!o" "x" "The angle whose cosine is `x`."
        Arctangent "!T" "x" "The angle whose tangent is `x`."
        Arcsecant "!E" "x" "The arccosine of one over `x`."
        Arccosecant "!O" "x" "The arcsine of one over `x`."
        Arccotangent "!Y" "x" "The arctangent of one over `x`."
    }
    "Comparisons and logic", Infix, statement: false {
        Greater ">" "x y" "1 if `x` is greater than `y`, else 0."
        AtLeast "g" "x y" "1 if `x` is greater than or equal to `y`, else 0."
        Equal "=" "x y" "1 if the two are equal, else 0."
        Unequal "x" "a b" "1 if the two differ, else 0."
    }
    "Comparisons and logic", Prefix, statement: false {
        Not "N" "x" "1 if `x` is 0, else 0."
        And "&" "x y" "0 if `x` is 0; otherwise evaluates and gives `y`."
        Or "|" "x y" "`x` unless it is 0; otherwise evaluates and gives `y`."
        Xor "X" "x y" "1 if exactly one of the two is 0, else 0."
        Choose "I" "condition then otherwise" "Evaluates and gives `then`, or `otherwise` if the condition is 0."
    }
    "Comparisons and logic", Block, statement: false {
        Any "T" "values..." "The first value that isn't 0, or else 0. The rest aren't evaluated."
        All "A" "values..." "0 as soon as a value is 0, or else 1."
    }
}

impl Operation {
    pub fn symbol(self) -> &'static str {
        self.definition().symbol
    }

    pub fn form(self) -> Form {
        self.definition().form
    }

    /// Whether this is a block that starts with a count, a condition or an ID.
    pub fn has_head(self) -> bool {
        matches!(self, Self::Loop | Self::If | Self::Function)
    }

    /// Whether this is a block in which statements may stand.
    pub fn holds_statements(self) -> bool {
        self.has_head() || self == Self::Lambda
    }

    /// How many operands it takes.
    pub fn arity(self) -> RangeInclusive<usize> {
        let operands = self.definition().operands;
        let all = operands.bytes().filter(|&byte| byte == b' ').count()
            + usize::from(!operands.is_empty());
        match operands.chars().last() {
            Some('?') => all - 1..=all,
            Some('.') => all - 1..=usize::MAX,
            _ => all..=all,
        }
    }

    /// How it is written, such as `C red,green,blue,alpha?`.
    pub fn signature(self) -> Signature {
        let Definition { symbol, form, operands, .. } = self.definition();
        let operands = operands.split_whitespace();
        match form {
            Form::Bare => Signature::new(symbol, operands, "", ""),
            Form::Prefix => Signature::new(&format!("{symbol} "), operands, ",", ""),
            Form::Infix => Signature::new("", operands, &format!(" {symbol} "), ""),
            Form::Block => Signature::new(&format!("{symbol} "), operands, " ", " )"),
        }
    }

    pub fn builtin(self) -> Builtin {
        let &Definition { symbol, group, summary, .. } = self.definition();
        Builtin {
            name: symbol,
            group,
            is_constant: false,
            is_addition: false,
            signature: self.signature(),
            summary,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_tangent_and_any_share_a_symbol() {
        let hidden = Operation::ALL
            .iter()
            .filter(|each| Operation::from_symbol(each.symbol()) != Some(**each));
        assert_eq!(hidden.collect::<Vec<_>>(), [&Operation::Any]);
    }

    #[test]
    fn arities_follow_the_operands_names() {
        assert_eq!(Operation::Dot.arity(), 0..=0);
        assert_eq!(Operation::Cmyk.arity(), 4..=4);
        assert_eq!(Operation::Rgb.arity(), 3..=4);
        assert_eq!(Operation::Call.arity(), 1..=usize::MAX);
    }
}
