//! Runs a program again, exactly as it ran before, to get the shapes of one of its pictures.

use std::sync::Arc;

use gfxc_ir::drawing::{Command, PictureName, Weigher};
use gfxc_ir::runtime::{Charge, Control, Halt, Stop};
use gfxc_ir::source::{Sources, Span};

use crate::output::{Format, FormatChoice, MemorySink};
use crate::pipeline::Pipeline;
use crate::{
    CommandSink, Environment, MemoryConsole, MemoryResources, Output, Platform, RenderSettings,
    Resources, RunOptions, Source, compile,
};

pub(super) const CHANGED: &str = "the program has changed since it drew this picture";

/// All that decides what a run draws.
pub struct Replay<'a> {
    /// The program.
    pub source: &'a Source,
    /// The text that its modules had. Their files may have been saved again since.
    pub sources: &'a Sources,
    /// The other files that it reads.
    pub resources: &'a dyn Resources,
    /// The lines that it read.
    pub input: &'a str,
    /// The options of the run, with its seed.
    pub options: &'a RunOptions,
    /// The platform.
    pub platform: &'static dyn Platform,
    /// The limits of the replay.
    pub control: &'a Control,
}

/// The commands that show in one picture.
pub struct Drawing {
    pub(super) canvas: (u32, u32),
    pub(super) commands: Vec<(Command, Span)>,
    pub(super) sources: Arc<Sources>,
    memory: Charge,
}

impl Drawing {
    /// The text that its spans point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }
}

impl Replay<'_> {
    /// A picture, counted from 0, with the place in the source of each pixel.
    pub fn trace(&self, frame: usize) -> Result<Drawing, String> {
        self.record(frame, true)
    }

    /// A picture, counted from 0, as a file in another format.
    pub(super) fn render(&self, frame: usize, format: Format) -> Result<Vec<u8>, String> {
        let Drawing { canvas: (width, height), commands, memory: _memory, .. } =
            self.record(frame, false)?;
        let mut sink = MemorySink::new(self.control);
        let settings = RenderSettings { reveal: None, ..self.options.settings.clone() };
        let formats = FormatChoice::new(Some(format), &[]);
        let pipeline = Pipeline::new(settings, formats, false, self.platform, self.control.clone());
        let commands = [Command::Canvas { width, height }]
            .into_iter()
            .chain(commands.into_iter().map(|(command, _)| command))
            .chain([Command::Output { name: PictureName::Unnamed }]);
        if let Some(Halt::Error(error)) = pipeline.render(commands, &mut sink).into_iter().next() {
            return Err(error.message);
        }
        sink.take().pop().map(|picture| picture.bytes).ok_or(CHANGED.into())
    }

    fn record(&self, frame: usize, trace_pixels: bool) -> Result<Drawing, String> {
        let (commands, sources, memory) = (Vec::new(), Arc::default(), self.control.charge());
        let drawing = Drawing { canvas: (0, 0), commands, sources, memory };
        let mut recorder =
            Recorder { drawing, outputs_left: frame + 1, weigher: Weigher::default() };
        match self.run(trace_pixels, &mut recorder)? {
            (_, sources) if recorder.outputs_left == 0 => {
                Ok(Drawing { sources, ..recorder.drawing })
            }
            (error, _) => Err(error.unwrap_or(CHANGED.into())),
        }
    }

    /// Runs the program until `sink` stops it. Gives its error, if any, and the text of its spans.
    pub(super) fn run(
        &self,
        trace_pixels: bool,
        sink: &mut dyn CommandSink,
    ) -> Result<(Option<String>, Arc<Sources>), String> {
        let Self { platform, control, .. } = *self;
        let mut source = self.source.clone();
        source.options.trace_pixels = trace_pixels;
        let resources =
            &MemoryResources::new(&source.name, self.resources).with_sources(self.sources);
        let compiled =
            compile(&source, resources, platform, control).map_err(|failure| failure.message)?;
        let program = compiled.program.ok_or(CHANGED)?;

        let console = &mut MemoryConsole::new(self.input, control);
        let (output, control) = (Output::Commands(sink), control.clone());
        let environment = Environment { resources, console, output, platform, control };
        let error = program.run(self.options, environment).result.err();
        let message = error.and_then(|error| error.diagnostic).map(|error| error.message);
        Ok((message, compiled.checked.sources))
    }
}

/// Why a viewer can't have what it asked for.
pub fn explain(stop: Stop) -> String {
    if let Stop::Fault(fault) = stop { fault.message().into() } else { CHANGED.into() }
}

/// Keeps what is on the canvas, and ends the run at the picture that is wanted.
struct Recorder {
    drawing: Drawing,
    outputs_left: usize,
    weigher: Weigher,
}

impl CommandSink for Recorder {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        let Drawing { canvas, commands, memory, .. } = &mut self.drawing;
        if matches!(command, Command::Canvas { .. } | Command::Clear { .. }) {
            commands.clear();
            self.weigher.clear();
            memory.set(0)?;
        }
        match command {
            Command::Canvas { width, height } => *canvas = (width, height),
            Command::Output { .. } => self.outputs_left -= 1,
            _ => {
                memory.set(memory.bytes() + size_of::<Span>() + self.weigher.weigh(&command))?;
                commands.push((command, span));
            }
        }
        if self.outputs_left == 0 { Err(Stop::Cancelled) } else { Ok(()) }
    }
}
