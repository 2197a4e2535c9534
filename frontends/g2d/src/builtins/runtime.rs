//! The state behind the built-ins, and the door through which an engine calls them.

use gfxc_frontend::Options;
use gfxc_frontend::parameters::Parameters;
use gfxc_ir::program::HostId;
use gfxc_ir::runtime::{Machine, Runtime, Stop, Value};

use super::call::Call;
use super::canvas::{self, Canvas};
use super::gradients::RecentGradients;
use super::path::Path;
use super::pen::{Pen, SavedPens};
use super::text::Fonts;
use super::warnings::Warnings;

const DEFAULT_SIZE: (u32, u32) = (1024, 1024);

/// The built-ins of one run.
pub struct G2dRuntime {
    pub(super) arguments: Vec<String>,
    pub(super) canvas: Canvas,
    pub(super) pen: Pen,
    pub(super) saved: SavedPens,
    pub(super) path: Path,
    pub(super) parameters: Parameters,
    pub(super) gradients: RecentGradients,
    pub(super) fonts: Fonts,
    pub(super) warnings: Warnings,
}

impl G2dRuntime {
    /// The state in which a program starts.
    pub fn new(options: &Options) -> Self {
        Self {
            arguments: options.arguments.clone(),
            canvas: Canvas::new(options.size.unwrap_or(DEFAULT_SIZE)),
            pen: Pen::default(),
            saved: SavedPens::default(),
            path: Path::default(),
            parameters: Parameters::default(),
            gradients: RecentGradients::default(),
            fonts: Fonts::default(),
            warnings: Warnings::default(),
        }
    }
}

impl Runtime for G2dRuntime {
    fn call(
        &mut self,
        function: HostId,
        arguments: &[Value],
        machine: &mut Machine,
    ) -> Result<Value, Stop> {
        let kinds = arguments.iter().map(|argument| argument.kind());
        let form = super::function(function).fit(kinds).map_err(|misfit| misfit.fault)?;
        (form.run)(&mut Call { arguments, machine, state: self })
    }

    fn finish(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        canvas::finish(&mut Call { arguments: &[], machine, state: self })?;
        std::mem::take(&mut self.warnings).finish().for_each(|warning| machine.host.warn(warning));
        Ok(())
    }
}
