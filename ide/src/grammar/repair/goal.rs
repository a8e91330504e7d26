//! Which conflicts a repair has to remove, in terms that outlast its edits.

use grammar_analysis::ProductionId;
use grammar_analysis::difference::{Cell, Cells};
use grammar_analysis::lr::{Clash, ConflictGroup};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::db::LrParser;
use crate::grammar::causes::Cause;
use crate::grammar::view::GrammarView;

/// Two competing actions, as the text spells them.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Rivalry {
    token: String,
    reduction: String,
    /// `None` for a shift.
    rival: Option<String>,
}

impl Rivalry {
    /// What is left to know it by once its alternatives have been rewritten.
    fn outline(&self) -> (String, bool) {
        (self.token.clone(), self.rival.is_some())
    }
}

pub(super) struct Goal {
    targets: FxHashSet<Rivalry>,
    /// How often each of the other conflicts occurs. They may stay.
    tolerated: FxHashMap<Rivalry, usize>,
    /// The alternatives that the parser never uses, through no fault of the targets.
    shut_out: FxHashSet<String>,
}

/// The conflicts of a table, measured against a [`Goal`].
pub(super) struct Standing {
    /// What is left of the targets, and what has come on top.
    pub groups: Vec<ConflictGroup>,
    /// Whether some of the other conflicts have gone too.
    pub settles_others: bool,
    pub shuts_out_alternative: bool,
    /// Whether some of `groups` are not among the targets.
    pub has_strangers: bool,
}

impl Standing {
    pub fn clashes(&self) -> usize {
        self.groups.iter().map(|group| group.clashes.len()).sum()
    }
}

/// Names the clashes of one parser. Here and below, `view` is the grammar that it is built on.
struct Namer<'a> {
    view: GrammarView<'a>,
    parser: &'a LrParser,
    productions: FxHashMap<ProductionId, String>,
}

impl<'a> Namer<'a> {
    fn new(view: GrammarView<'a>, parser: &'a LrParser) -> Self {
        Namer { view, parser, productions: FxHashMap::default() }
    }

    fn clashes(&self) -> impl Iterator<Item = &'a Clash> + use<'a> {
        self.parser.conflicts.iter().flat_map(|it| &it.finding.clashes)
    }

    fn production(&mut self, id: ProductionId) -> String {
        let is_written = !self.parser.table.items().is_accepting(id);
        let spelt = || if is_written { self.view.production(id) } else { String::new() };
        self.productions.entry(id).or_insert_with(spelt).clone()
    }

    fn rivalry(&mut self, clash: &Clash) -> Rivalry {
        let items = self.parser.table.items();
        let rival = items.next(clash.winner).is_none().then(|| items.production(clash.winner));
        Rivalry {
            token: self.view.grammar.name(clash.token).to_owned(),
            reduction: self.production(clash.loser),
            rival: rival.map(|it| self.production(it)),
        }
    }
}

impl Goal {
    pub fn new(view: GrammarView, parser: &LrParser, cause: &Cause) -> Self {
        let mut namer = Namer::new(view, parser);
        let own: FxHashSet<_> = cause.clashes().collect();
        let mut targets = FxHashSet::default();
        let mut tolerated = FxHashMap::default();
        for clash in namer.clashes() {
            match own.contains(clash) {
                true => _ = targets.insert(namer.rivalry(clash)),
                false => *tolerated.entry(namer.rivalry(clash)).or_default() += 1,
            }
        }
        let innocent =
            parser.never_reduced.iter().filter(|&&it| own.iter().all(|clash| clash.loser != it));
        Goal { targets, tolerated, shut_out: innocent.map(|&it| view.production(it)).collect() }
    }

    pub fn standing(&self, view: GrammarView, parser: &LrParser) -> Standing {
        let mut namer = Namer::new(view, parser);
        let mut unclaimed = self.tolerated.clone();
        let mut surplus = Vec::new();
        for clash in namer.clashes() {
            let rivalry = namer.rivalry(clash);
            match unclaimed.get_mut(&rivalry) {
                Some(left @ 1..) => *left -= 1,
                _ => surplus.push((clash, rivalry)),
            }
        }
        // A tolerated conflict looks new if a move has rewritten its alternative.
        let mut rewritten = FxHashMap::<_, usize>::default();
        for (rivalry, left) in unclaimed {
            *rewritten.entry(rivalry.outline()).or_default() += left;
        }
        surplus.retain(|(_, rivalry)| match rewritten.get_mut(&rivalry.outline()) {
            Some(left @ 1..) if !self.targets.contains(rivalry) => {
                *left -= 1;
                false
            }
            _ => true,
        });
        let has_strangers = surplus.iter().any(|(_, rivalry)| !self.targets.contains(rivalry));
        let surplus: FxHashSet<_> = surplus.into_iter().map(|(clash, _)| clash).collect();
        let groups = parser.conflicts.iter().filter_map(|conflict| {
            let clashes = conflict.finding.clashes.iter().filter(|it| surplus.contains(it));
            let clashes: Vec<_> = clashes.copied().collect();
            (!clashes.is_empty()).then_some(ConflictGroup { clashes, ..conflict.finding })
        });
        let is_new = |&id: &ProductionId| !self.shut_out.contains(&view.production(id));
        Standing {
            groups: groups.collect(),
            has_strangers,
            settles_others: rewritten.values().any(|&left| left > 0),
            shuts_out_alternative: parser.never_reduced.iter().any(is_new),
        }
    }
}

/// The cells of the first parser with a conflict that the second has less often.
pub(super) fn settled_cells(
    before: (GrammarView, &LrParser),
    after: (GrammarView, &LrParser),
) -> Cells {
    let [mut before, mut after] = [Namer::new(before.0, before.1), Namer::new(after.0, after.1)];
    let mut balance = FxHashMap::<_, isize>::default();
    for (namer, sign) in [(&mut before, 1), (&mut after, -1)] {
        for clash in namer.clashes() {
            *balance.entry(namer.rivalry(clash)).or_default() += sign;
        }
    }
    let settled = before.clashes().filter(|clash| balance[&before.rivalry(clash)] > 0);
    settled.map(|clash| Cell { state: clash.state, token: clash.token }).collect()
}
