//! Limits on work. They count steps, never seconds, so that a cached result can be repeated.

/// The budget ran out. This is an answer of its own, and never means "nothing found".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GaveUp;

/// The steps that a computation may still take.
pub struct Budget<'a> {
    left: usize,
    since_poll: usize,
    poll: &'a dyn Fn(),
}

const STEPS_BETWEEN_POLLS: usize = 2048;

impl<'a> Budget<'a> {
    /// `poll` is called every so often, and cancels the work by unwinding.
    pub fn new(steps: usize, poll: &'a dyn Fn()) -> Self {
        Budget { left: steps, since_poll: 0, poll }
    }

    /// A budget that is never cancelled.
    pub fn steps(steps: usize) -> Self {
        Budget::new(steps, &|| ())
    }

    /// A separate allowance that is cancelled together with this one.
    pub fn another(&self, steps: usize) -> Self {
        Budget::new(steps, self.poll)
    }

    pub fn left(&self) -> usize {
        self.left
    }

    /// Takes `steps` out of this budget, for work that must not use up the rest.
    pub fn split_off(&mut self, steps: usize) -> Result<Self, GaveUp> {
        self.spend(steps)?;
        Ok(self.another(steps))
    }

    /// Takes back what is left of a part that was split off.
    pub fn give_back(&mut self, part: Budget) {
        self.left += part.left;
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), GaveUp> {
        self.left = self.left.checked_sub(steps).ok_or(GaveUp)?;
        self.since_poll += steps;
        if self.since_poll >= STEPS_BETWEEN_POLLS {
            self.since_poll = 0;
            (self.poll)();
        }
        Ok(())
    }
}
