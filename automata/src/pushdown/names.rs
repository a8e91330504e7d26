//! Names for the states and symbols that a construction adds.

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

#[derive(Default)]
pub(super) struct Names {
    /// The names in use, each with how often it has been asked for again.
    repeats: FxHashMap<SmolStr, usize>,
}

impl Names {
    pub fn taken<'a>(names: impl IntoIterator<Item = &'a SmolStr>) -> Self {
        Names { repeats: names.into_iter().map(|name| (name.clone(), 0)).collect() }
    }

    /// `wanted` if it is free, or else with a prime or a number.
    pub fn fresh(&mut self, wanted: &str) -> SmolStr {
        let mut name = SmolStr::new(wanted);
        while self.repeats.contains_key(&name) {
            let repeats = self.repeats.entry(wanted.into()).and_modify(|count| *count += 1);
            name = match *repeats.or_default() {
                1 => format_smolstr!("{wanted}'"),
                repeats => format_smolstr!("{wanted}_{repeats}"),
            };
        }
        self.repeats.insert(name.clone(), 0);
        name
    }
}
