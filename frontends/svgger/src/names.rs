//! What names mean. A routine is known by its position in the file.

use rustc_hash::FxHashMap;

use crate::command::Definition;
use crate::tree::{Name, Routine};

/// What a call runs.
#[derive(Clone, Copy, Debug)]
pub enum Callee {
    Function(usize),
    Command(&'static Definition),
}

/// A file's routines, with its functions by name.
pub struct Module<'a> {
    pub routines: Vec<Routine<'a>>,
    functions: Scope<'a>,
}

impl<'a> Module<'a> {
    pub fn new(routines: Vec<Routine<'a>>) -> Self {
        let functions = routines.iter().enumerate().filter(|(_, routine)| !routine.is_program);
        let functions = Scope::new(functions.map(|(position, routine)| (position, routine.name)));
        Self { routines, functions }
    }

    /// A function spelled exactly so, or else a standard command in any letter case.
    pub fn callee(&self, name: &str) -> Option<Callee> {
        match (self.functions.find(name), Definition::find(name)) {
            (Some(position), command) if command.is_none_or(|command| command.name != name) => {
                Some(Callee::Function(position))
            }
            (_, command) => command.map(Callee::Command),
        }
    }
}

/// The position at which each name is first defined.
pub struct Scope<'a>(FxHashMap<&'a str, usize>);

impl<'a> Scope<'a> {
    pub fn of_parameters(routine: &Routine<'a>) -> Self {
        Self::new(routine.parameters.items.iter().copied().enumerate())
    }

    fn new(names: impl DoubleEndedIterator<Item = (usize, Name<'a>)>) -> Self {
        Self(names.rev().map(|(position, name)| (name.text, position)).collect())
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.get(name).copied()
    }
}
