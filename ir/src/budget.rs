//! The limits of a compilation.
//!
//! Tokens, trees, diagnostics and instructions are made all over every frontend, so the budget
//! belongs to the thread for the length of [`enforce`] rather than being passed to each. Outside
//! that, as in the language server, nothing is limited.

use std::cell::RefCell;

use crate::codes;
use crate::diagnostic::Diagnostic;
use crate::runtime::{Charge, Control, Halt, Stop};
use crate::source::Span;

/// Memory is taken from the [`Control`] in multiples of this.
const STEP: usize = 4 << 10;

thread_local! {
    static BUDGET: RefCell<Option<Budget>> = const { RefCell::new(None) };
}

struct Budget {
    control: Control,
    charge: Charge,
    spent: usize,
    /// Why and where it ran out.
    stop: Option<(Stop, Span)>,
}

/// The compilation must end. What it still makes is thrown away, so a phase may return anything
/// that the next phase survives.
#[derive(Clone, Copy, Debug)]
pub struct Exhausted;

impl From<Exhausted> for Diagnostic {
    /// An error that keeps later phases from running. [`enforce`] gives the real one.
    fn from(_: Exhausted) -> Self {
        Self::new(codes::TIMEOUT, Span::default(), "compiling was stopped")
    }
}

/// Does `work` within the memory limit of `control`, and until that says to stop.
pub fn enforce<T>(control: &Control, work: impl FnOnce() -> T) -> Result<T, Halt> {
    /// Puts the outer budget back, also after a panic.
    struct Restore(Option<Budget>);

    impl Drop for Restore {
        fn drop(&mut self) {
            BUDGET.set(self.0.take());
        }
    }

    let budget =
        Budget { control: control.clone(), charge: control.charge(), spent: 0, stop: None };
    let _outer = Restore(BUDGET.replace(Some(budget)));
    let result = work();
    let Some((stop, span)) = BUDGET.take().and_then(|budget| budget.stop) else {
        return Ok(result);
    };
    Err(match stop {
        Stop::Fault(fault) => Stop::from(fault.with_label("compiling got this far")).at(span),
        other => other.at(span),
    })
}

/// Counts memory that is taken for the source at `span`, and looks for a signal to stop.
#[inline]
pub fn spend(bytes: usize, span: Span) -> Result<(), Exhausted> {
    BUDGET.with(|budget| {
        // It is borrowed already while the error for running out is being made.
        let Ok(mut budget) = budget.try_borrow_mut() else { return Ok(()) };
        let Some(Budget { control, charge, spent, stop }) = &mut *budget else { return Ok(()) };
        if stop.is_none() {
            *spent += bytes;
            let mut result = control.check();
            if *spent > charge.bytes() {
                result = result.and_then(|()| Ok(charge.set(spent.next_multiple_of(STEP))?));
            }
            *stop = result.err().map(|why| (why, span));
        }
        if stop.is_some() { Err(Exhausted) } else { Ok(()) }
    })
}

/// Whether the compilation must end, now that it has got to `span`. Once it must, that lasts.
#[inline]
pub fn is_exhausted(span: Span) -> bool {
    spend(0, span).is_err()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_budget_stays_exhausted_and_ends_with_its_scope() {
        let (control, span) = (Control::new(2 * STEP), Span { start: 7, ..Span::default() });
        let halt = enforce(&control, || {
            assert!(spend(STEP + 1, Span::default()).is_ok());
            assert!(spend(STEP, span).is_err() && spend(0, Span::default()).is_err());
        });
        let Err(Halt::Error(error)) = halt else { panic!("{halt:?}") };
        assert_eq!((error.code, error.span), (codes::OUT_OF_MEMORY, span));
        assert!(spend(usize::MAX, span).is_ok() && control.memory_left() == 2 * STEP);

        control.cancel();
        assert_eq!(enforce(&control, || spend(0, span).is_ok()), Err(Halt::Cancelled));
    }
}
