//! Writing animated PNG.

use std::io::{Seek, Write};

use gfxc_ir::drawing::Image;
use gfxc_ir::work::Check;

use crate::EncodeError;
use crate::frame::Region;
use crate::png::{Channels, Source, compress, header, push_chunk};

/// The highest frame rate of an APNG. Browsers replace a delay below 11 ms with a tenth of a second.
pub const MOST_APNG_FPS: f64 = 90.0;

/// A compressed frame.
pub struct ApngFrame {
    region: Region,
    data: Vec<u8>,
}

impl ApngFrame {
    /// Compresses the part of `image` that differs from the previous frame, which has its size.
    pub fn new(
        previous: Option<&Image>,
        image: &Image,
        jobs: usize,
        check: Check,
    ) -> Result<Self, EncodeError> {
        let region = previous.map_or(Region::whole(image), |it| Region::changed(it, image));
        let source = Source { image, region: &region, channels: Channels::Rgba };
        Ok(Self { data: compress(&source, jobs, check)?, region })
    }
}

/// Writes an APNG.
pub struct ApngWriter<W> {
    out: W,
    size: (u32, u32),
    /// The seconds that a frame lasts, as a fraction.
    delay: [u16; 2],
    plays: u32,
    frames: u32,
    sequence: u32,
}

impl<W: Write + Seek> ApngWriter<W> {
    /// Starts a file at the beginning of `out`. It plays so many times, or for ever if that is 0.
    pub fn new(out: W, size: (u32, u32), fps: f64, plays: u16) -> Result<Self, EncodeError> {
        let numerator = if fps.fract() == 0.0 { 1.0 } else { (60_000.0 / fps).floor() };
        let numerator = numerator.clamp(1.0, 60_000.0);
        let delay = [numerator as u16, ((numerator * fps).round() as u16).max(1)];
        let mut writer = Self { out, size, delay, plays: plays.into(), frames: 0, sequence: 0 };
        writer.write_header()?;
        Ok(writer)
    }

    /// Adds the next frame.
    pub fn write(&mut self, ApngFrame { region, data }: ApngFrame) -> Result<(), EncodeError> {
        let Region { columns, rows } = region;
        let place = [columns.len(), rows.len(), columns.start, rows.start];
        let place = place.map(|number| (number as u32).to_be_bytes());
        let delay = self.delay.map(u16::to_be_bytes);
        let operations = [png::DisposeOp::None as u8, png::BlendOp::Source as u8];
        let mut bytes = Vec::new();
        let control =
            [&self.next_number(), place.as_flattened(), delay.as_flattened(), &operations];
        push_chunk(&mut bytes, b"fcTL", &control);
        if self.frames == 0 {
            push_chunk(&mut bytes, b"IDAT", &[&data]);
        } else {
            push_chunk(&mut bytes, b"fdAT", &[&self.next_number(), &data]);
        }
        self.frames += 1;
        Ok(self.out.write_all(&bytes)?)
    }

    /// Ends the file, and goes back to put the number of frames in its header.
    pub fn finish(mut self) -> Result<W, EncodeError> {
        let mut end = Vec::new();
        push_chunk(&mut end, b"IEND", &[]);
        self.out.write_all(&end)?;
        self.write_header()?;
        Ok(self.out)
    }

    fn write_header(&mut self) -> Result<(), EncodeError> {
        let mut bytes = header(self.size, Channels::Rgba);
        push_chunk(&mut bytes, b"acTL", &[&self.frames.to_be_bytes(), &self.plays.to_be_bytes()]);
        self.out.rewind()?;
        Ok(self.out.write_all(&bytes)?)
    }

    fn next_number(&mut self) -> [u8; 4] {
        self.sequence += 1;
        (self.sequence - 1).to_be_bytes()
    }
}
