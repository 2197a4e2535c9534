//! Bounds on work that could grow faster than the program.

/// The work that a pass may still do.
pub struct Budget(usize);

/// A pass has stopped short. What it leaves is valid, but may be slower than it could be.
#[derive(Debug)]
pub struct Spent;

impl Budget {
    /// Ample for any small program, and `rate` steps for each instruction of a large one.
    pub fn linear(rate: usize, size: usize) -> Self {
        Self(rate * (size + 20_000))
    }

    pub fn new(amount: usize) -> Self {
        Self(amount)
    }

    /// Takes `amount`, or nothing if less is left.
    pub fn spend(&mut self, amount: usize) -> Result<(), Spent> {
        self.0 = self.0.checked_sub(amount).ok_or(Spent)?;
        Ok(())
    }
}
