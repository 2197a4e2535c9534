//! The state that a program runs on.

use std::sync::Arc;

use super::{
    Control, Fault, Halt, Handle, Heap, Host, MAX_CALL_DEPTH, Noise, Parallelism, Random, Runtime,
    Stop, Value, scalar,
};
use crate::codes;
use crate::drawing::{Command, Image, MAX_PIXELS, MAX_SIDE};
use crate::program::{Constant, Program};
use crate::source::Span;

/// Everything that outlives a function call. It can run several programs in turn, provided that
/// each extends the one before, as the lines of a REPL do.
pub struct Machine<'a> {
    /// Strings, arrays and the other objects.
    pub heap: Heap,
    /// The program's globals. A typed one holds the dynamic form of its value.
    pub globals: Vec<Value>,
    /// The pixels that the pixel instructions work on. The runtime puts them here.
    pub surface: Option<Image>,
    /// A second image, which the program can only read. The runtime puts it here.
    pub backdrop: Option<Image>,
    /// Where output goes, and input comes from.
    pub host: &'a mut dyn Host,
    /// The run's limits.
    pub control: Control,
    /// The call of the host function that is running.
    pub span: Span,
    /// How pixel loops may be run.
    pub parallelism: Parallelism,
    /// What the interpreter holds while native code runs a part of its program.
    pub outer_values: Vec<Value>,
    identity: Arc<()>,
    strings: Vec<Value>,
    random: Option<Random>,
    noise: Option<Noise>,
}

/// A [`Machine`] between two runs, when it has no host.
pub struct SuspendedMachine {
    heap: Heap,
    globals: Vec<Value>,
    span: Span,
    strings: Vec<Value>,
    random: Option<Random>,
    noise: Option<Noise>,
}

impl SuspendedMachine {
    /// The machine again, with a host and the `control` that it was made with.
    pub fn resume(self, host: &mut dyn Host, control: Control) -> Machine<'_> {
        let Self { heap, globals, span, strings, random, noise } = self;
        Machine { heap, globals, span, strings, random, noise, ..Machine::new(host, control) }
    }
}

impl<'a> Machine<'a> {
    /// A machine that has run nothing.
    pub fn new(host: &'a mut dyn Host, control: Control) -> Self {
        Self {
            heap: Heap::new(control.clone()),
            globals: Vec::new(),
            surface: None,
            backdrop: None,
            host,
            control,
            span: Span::default(),
            parallelism: Parallelism::default(),
            outer_values: Vec::new(),
            identity: Arc::new(()),
            strings: Vec::new(),
            random: None,
            noise: None,
        }
    }

    /// Keeps what a later program needs, and gives back the host.
    pub fn suspend(self) -> SuspendedMachine {
        let Self { heap, globals, span, strings, random, noise, .. } = self;
        SuspendedMachine { heap, globals, span, strings, random, noise }
    }

    /// The same allocation for as long as the machine lasts, and no other machine's.
    pub fn identity(&self) -> &Arc<()> {
        &self.identity
    }

    /// Draws on behalf of the host function that is running.
    #[inline]
    pub fn draw(&mut self, command: Command) -> Result<(), Stop> {
        self.host.draw(command, self.span)
    }

    /// The run's random numbers.
    pub fn random(&mut self) -> &mut Random {
        self.random.get_or_insert_with(|| Random::new(self.host.seed()))
    }

    /// The run's noise.
    #[inline]
    pub fn noise(&mut self) -> Noise {
        *self.noise.get_or_insert_with(|| Noise::new(self.host.seed()))
    }

    /// Starts the random numbers and the noise again, as if the host had given this seed.
    pub fn set_seed(&mut self, seed: u64) {
        (self.random, self.noise) = (Some(Random::new(seed)), Some(Noise::new(seed)));
    }

    /// Creates those of the program's globals and string constants that don't exist yet.
    pub fn load(&mut self, program: &Program) -> Result<(), Halt> {
        for global in program.globals.iter().skip(self.globals.len()) {
            self.globals.push(self.constant(Constant::zero(global.ty)));
        }
        let mut interned = rustc_hash::FxHashMap::default();
        for text in program.strings.iter().skip(self.strings.len()) {
            let string = match interned.get(text) {
                Some(&string) => string,
                None => self
                    .heap
                    .new_str(text.clone())
                    .map_err(|fault| Stop::from(fault).at(self.span))?,
            };
            interned.insert(text, string);
            self.strings.push(string);
        }
        Ok(())
    }

    /// The dynamic form of a constant of the loaded program.
    pub fn constant(&self, constant: Constant) -> Value {
        match constant {
            Constant::Unset => Value::Unset,
            Constant::Null => Value::Null,
            Constant::Str(id) => self.strings[id.index()],
            Constant::Builtin(id) => Value::Builtin(id),
            _ => scalar::to_value(constant.ty(), scalar::from_constant(constant)),
        }
    }

    /// Answers [`Control::signals`]: stops the run, or collects garbage. `stack` must hold every
    /// object that the engine will use again; handles that have gone stale do no harm.
    #[cold]
    pub fn poll(
        &mut self,
        runtime: &dyn Runtime,
        stack: impl Iterator<Item = Option<Handle>>,
    ) -> Result<(), Stop> {
        self.host.tick();
        self.control.check()?;
        if self.control.take_collection_request() {
            let mut kept = Vec::new();
            runtime.for_each_root(&mut |value| kept.push(value));
            let values =
                self.globals.iter().chain(&self.strings).chain(&self.outer_values).chain(&kept);
            self.heap.collect(values.map(|value| value.handle()).chain(stack))?;
        }
        Ok(())
    }

    /// The error for a call beyond [`MAX_CALL_DEPTH`].
    pub fn too_deep() -> Fault {
        Fault::new(
            codes::CALL_DEPTH,
            format!("the call depth limit of {MAX_CALL_DEPTH} was reached"),
        )
        .with_label("this call is one too many")
        .with_help("a recursive function needs a case in which it doesn't call itself")
    }
}

/// The size of a canvas, checked against the limits. A side may be 0 but not negative.
pub fn canvas_size(width: i64, height: i64) -> Result<(u32, u32), Fault> {
    let side = |length| u32::try_from(length).ok().filter(|&length| length <= MAX_SIDE);
    let fits = |&(width, height): &(u32, u32)| u64::from(width) * u64::from(height) <= MAX_PIXELS;
    side(width).zip(side(height)).filter(fits).ok_or_else(|| {
        Fault::new(
            codes::CANVAS_SIZE,
            format!("a canvas of {width} x {height} is beyond the limit"),
        )
        .with_label(format!("expected at most {MAX_SIDE} pixels a side and 2^28 in all"))
    })
}
