//! The causes of a blank or wrong picture that show only when the program runs. Each is reported
//! once, at the end, when the whole run has shown that it is very probably a mistake.

mod channels;

pub use channels::WrappedChannels;
