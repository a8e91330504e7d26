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
struct SpeltClash {
    token: String,
    reduction: String,
    /// `None` for a shift.
    rival: Option<String>,
}

impl SpeltClash {
    /// What is left to know it by once its alternatives have been rewritten.
    fn outline(&self) -> (String, bool) {
        (self.token.clone(), self.rival.is_some())
    }
}

pub(super) struct Goal {
    targets: FxHashSet<SpeltClash>,
    /// How often each of the other conflicts occurs. They may stay.
    tolerated: FxHashMap<SpeltClash, usize>,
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
        let text = || if is_written { self.view.production(id) } else { String::new() };
        self.productions.entry(id).or_insert_with(text).clone()
    }

    fn spell(&mut self, clash: &Clash) -> SpeltClash {
        let items = self.parser.table.items();
        let rival = items.next(clash.winner).is_none().then(|| items.production(clash.winner));
        SpeltClash {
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
                true => _ = targets.insert(namer.spell(clash)),
                false => *tolerated.entry(namer.spell(clash)).or_default() += 1,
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
            let spelt_clash = namer.spell(clash);
            match unclaimed.get_mut(&spelt_clash) {
                Some(left @ 1..) => *left -= 1,
                _ => surplus.push((clash, spelt_clash)),
            }
        }
        // A tolerated conflict looks new if a move has rewritten its alternative.
        let mut rewritten = FxHashMap::<_, usize>::default();
        for (spelt_clash, left) in unclaimed {
            *rewritten.entry(spelt_clash.outline()).or_default() += left;
        }
        surplus.retain(|(_, spelt_clash)| match rewritten.get_mut(&spelt_clash.outline()) {
            Some(left @ 1..) if !self.targets.contains(spelt_clash) => {
                *left -= 1;
                false
            }
            _ => true,
        });
        let has_strangers =
            surplus.iter().any(|(_, spelt_clash)| !self.targets.contains(spelt_clash));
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

/// The cells of the parser before with a conflict that the one after has less often.
pub(super) fn settled_cells(before: GrammarView, after: GrammarView) -> Option<Cells> {
    let mut before = Namer::new(before, before.parser()?);
    let mut after = Namer::new(after, after.parser()?);
    let mut balance = FxHashMap::<_, isize>::default();
    for (namer, sign) in [(&mut before, 1), (&mut after, -1)] {
        for clash in namer.clashes() {
            *balance.entry(namer.spell(clash)).or_default() += sign;
        }
    }
    let settled = before.clashes().filter(|clash| balance[&before.spell(clash)] > 0);
    Some(settled.map(|clash| Cell { state: clash.state, token: clash.token }).collect())
}
