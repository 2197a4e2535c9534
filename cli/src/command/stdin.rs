//! Lines of standard input, read on a thread of their own so that waiting can be given up.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use gfxc_driver::text::decode;
use gfxc_ir::runtime::{Control, Stop};

const PATIENCE: Duration = Duration::from_millis(20);
const PIECES_AHEAD: usize = 64;
/// A longer line arrives in pieces, so that an endless one meets the memory limit.
const LONGEST_PIECE: u64 = 64 << 10;

/// The thread starts with the first line that is asked for.
#[derive(Default)]
pub(super) struct Lines(Option<Receiver<Vec<u8>>>);

impl Lines {
    pub fn next(&mut self, control: &Control) -> Result<Option<String>, Stop> {
        let pieces = self.0.get_or_insert_with(start_reading);
        let (mut line, mut charge) = (Vec::new(), control.charge());
        while !line.ends_with(b"\n") {
            control.check()?;
            match pieces.recv_timeout(PATIENCE) {
                Ok(piece) => {
                    charge.set(line.len() + piece.len())?;
                    line.extend(piece);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) if line.is_empty() => return Ok(None),
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        for end in *b"\n\r" {
            line.pop_if(|last| *last == end);
        }
        Ok(Some(decode(line)))
    }
}

fn start_reading() -> Receiver<Vec<u8>> {
    let (sender, pieces) = mpsc::sync_channel(PIECES_AHEAD);
    // Input that can't be read is at its end.
    let _ = thread::Builder::new().spawn(move || {
        loop {
            let mut piece = Vec::new();
            let read = io::stdin().lock().take(LONGEST_PIECE).read_until(b'\n', &mut piece);
            if !matches!(read, Ok(1..)) || sender.send(piece).is_err() {
                break;
            }
        }
    });
    pieces
}
