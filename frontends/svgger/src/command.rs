//! The standard commands. The checker, the editor and the reference all read this one table.

use gfxc_frontend::builtin::{Builtin, Signature};

/// A standard command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Move,
    GoTo,
    TurnLeft,
    TurnRight,
    PenDown,
    PenUp,
    SetColor,
    SetRandomColor,
    SetWidth,
    ReturnIfZero,
}

/// One row of the table.
#[derive(Debug)]
pub struct Definition {
    pub command: Command,
    /// In capitals.
    pub name: &'static str,
    pub parameters: &'static [&'static str],
    group: &'static str,
    summary: &'static str,
}

pub const COMMANDS: &[Definition] = &[
    Definition {
        command: Command::Move,
        name: "MOVE",
        parameters: &["distance"],
        group: "Moving",
        summary: "Goes forwards by this many pixels, or backwards if it is negative.",
    },
    Definition {
        command: Command::GoTo,
        name: "GO_TO",
        parameters: &["x", "y"],
        group: "Moving",
        summary: "Goes straight to a point. The heading stays as it is.",
    },
    Definition {
        command: Command::TurnLeft,
        name: "TURN_LEFT",
        parameters: &[],
        group: "Moving",
        summary: "Makes a quarter turn anticlockwise: from East to North.",
    },
    Definition {
        command: Command::TurnRight,
        name: "TURN_RIGHT",
        parameters: &[],
        group: "Moving",
        summary: "Makes a quarter turn clockwise: from East to South.",
    },
    Definition {
        command: Command::PenDown,
        name: "PEN_DOWN",
        parameters: &[],
        group: "The pen",
        summary: "Lowers the pen, so that each move draws a line.",
    },
    Definition {
        command: Command::PenUp,
        name: "PEN_UP",
        parameters: &[],
        group: "The pen",
        summary: "Lifts the pen, so that moves draw nothing. It starts lifted.",
    },
    Definition {
        command: Command::SetColor,
        name: "SET_COLOR",
        parameters: &["red", "green", "blue"],
        group: "The pen",
        summary: "Sets the colour of later lines. Each channel must be from 0 to 255.",
    },
    Definition {
        command: Command::SetRandomColor,
        name: "SET_RANDOM_COLOR",
        parameters: &[],
        group: "The pen",
        summary: "Picks a random opaque colour for later lines.",
    },
    Definition {
        command: Command::SetWidth,
        name: "SET_WIDTH",
        parameters: &["width"],
        group: "The pen",
        summary: "Sets the width of later lines. 0 draws nothing, and less is an error.",
    },
    Definition {
        command: Command::ReturnIfZero,
        name: "RETURN_IF_ZERO",
        parameters: &["value"],
        group: "Control",
        summary: "Leaves the function, or ends the program, if the value is 0.",
    },
];

impl Definition {
    /// The command that `name` spells, in any letter case.
    pub fn find(name: &str) -> Option<&'static Self> {
        COMMANDS.iter().find(|definition| definition.name.eq_ignore_ascii_case(name))
    }

    pub fn builtin(&self) -> Builtin {
        let &Self { name, group, summary, parameters, .. } = self;
        Builtin {
            name,
            group,
            is_constant: false,
            is_addition: false,
            signature: signature(name, parameters),
            summary,
        }
    }
}

/// How a command or a function is called.
pub fn signature(name: &str, parameters: &[&str]) -> Signature {
    match parameters {
        [] => Signature::new(name, parameters, "", ""),
        _ => Signature::new(&format!("{name}("), parameters, ", ", ")"),
    }
}
