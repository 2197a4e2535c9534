//! Computed colour channels that wrap round by accident.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;

/// A program whose channels go beyond this, a whole turn out of range, means them to cycle.
const OVERSHOOT: std::ops::Range<i64> = -256..512;

/// What a run has shown of channels outside 0 to 255.
#[derive(Default)]
pub struct WrappedChannels {
    first: Option<(i64, Span)>,
    is_deliberate: bool,
}

impl WrappedChannels {
    /// Takes the channels of a colour, of which at least one is out of range.
    #[cold]
    pub fn note(&mut self, channels: [i64; 4], span: Span) {
        self.is_deliberate |= channels.iter().any(|channel| !OVERSHOOT.contains(channel));
        let wrapped = channels.into_iter().find(|&channel| u8::try_from(channel).is_err());
        self.first = self.first.or(wrapped.map(|channel| (channel, span)));
    }

    /// The warning, once the run is over.
    pub fn warning(&self) -> Option<Diagnostic> {
        let (channel, span) = self.first.filter(|_| !self.is_deliberate)?;
        let message = format!("a colour channel of {channel} wraps round to {}", channel as u8);
        let warning = Diagnostic::new(codes::CHANNEL_SCALE, span, message)
            .with_label("expected channels from 0 to 255")
            .with_help("`clamp(x, 0, 255)` holds a channel in range");
        Some(warning)
    }
}
