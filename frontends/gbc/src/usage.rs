//! Where a program reads and writes its variables, and calls and defines its functions.

use rustc_hash::FxHashMap;

use crate::name::Name;
use crate::operation::Operation;
use crate::tree::Node;

/// The uses of both kinds of name.
#[derive(Default)]
pub struct Usage<'a> {
    pub variables: Namespace<'a>,
    /// Defining a function writes its name, and calling it reads it.
    pub functions: Namespace<'a>,
    pub lambdas: Vec<&'a Node>,
    /// The most arguments that any call passes.
    most_arguments: usize,
}

/// The uses of one kind of name.
#[derive(Default)]
pub struct Namespace<'a> {
    /// The constant names, in the order that they first appear.
    pub constants: Vec<(Name, Uses<'a>)>,
    positions: FxHashMap<Name, usize>,
    /// The uses of names that aren't known until the program runs.
    pub computed: Uses<'a>,
}

/// Operations whose first operand is a name.
#[derive(Default)]
pub struct Uses<'a> {
    pub reads: Vec<&'a Node>,
    pub writes: Vec<&'a Node>,
}

impl<'a> Usage<'a> {
    pub fn of(items: &'a [Node]) -> Self {
        let mut usage = Self::default();
        items.iter().for_each(|item| item.walk(&mut |node| usage.record(node)));
        usage
    }

    /// Whether some call stores an argument in the variable `name`.
    pub fn takes_argument(&self, name: Name) -> bool {
        (-(self.most_arguments as f64)..0.0).contains(&name.number())
    }

    /// If `read` is of a variable that is only ever assigned one constant, that constant.
    pub fn only_value(&self, read: &Node) -> Option<Name> {
        let (Operation::Variable, [name]) = read.applied()? else { return None };
        let name = Some(Name::new(name.constant?)).filter(|&name| !self.takes_argument(name))?;
        let (_, [_, value]) = self.variables.only_write(name)?.applied()? else { return None };
        value.constant.map(Name::new)
    }

    /// Adds what `node` itself does, but not what is inside it.
    pub fn record(&mut self, node: &'a Node) {
        match node.applied() {
            Some((Operation::Variable, [name])) => self.variables.uses(name).reads.push(node),
            Some((Operation::Variable, [name, ..])) => self.variables.uses(name).writes.push(node),
            Some((Operation::Call, [id, arguments @ ..])) => {
                self.most_arguments = self.most_arguments.max(arguments.len());
                self.functions.uses(id).reads.push(node);
            }
            Some((Operation::Function, [id, ..])) => self.functions.uses(id).writes.push(node),
            Some((Operation::Lambda, _)) => {
                self.lambdas.push(node);
                self.functions.uses(node).writes.push(node);
            }
            _ => {}
        }
    }
}

impl<'a> Namespace<'a> {
    /// The one operation that can write `name`, if no other can.
    pub fn only_write(&self, name: Name) -> Option<&'a Node> {
        match *self.writes(name) {
            [write] if self.computed.writes.is_empty() => Some(write),
            _ => None,
        }
    }

    /// The operations that write `name`, spelled as a constant.
    pub fn writes(&self, name: Name) -> &[&'a Node] {
        self.positions.get(&name).map_or(&[], |&position| &self.constants[position].1.writes)
    }

    fn uses(&mut self, name: &Node) -> &mut Uses<'a> {
        let Some(name) = name.constant.map(Name::new) else { return &mut self.computed };
        let position = *self.positions.entry(name).or_insert_with(|| {
            self.constants.push((name, Uses::default()));
            self.constants.len() - 1
        });
        &mut self.constants[position].1
    }
}
