//! Keeps `%start`, `%type` and the like in step with the rules.

use grammar_analysis::lr::Counts;
use grammar_analysis::transform::{Alternative, Meaning};
use grammar_analysis::{NonterminalId, Symbol, TerminalId};
use grammar_syntax::{TextRange, TextSize, line_end, line_start, span};
use model::actions::symbol_code::SymbolCode;
use model::diagnostic::Fix;
use model::edit::{TextEdit, indent_at, newline};
use model::grammar::source_map::{Declaration, DeclaredSymbol, Directive, ExpectedCount};
use model::wording::count;

use super::print::Printer;
use crate::grammar::view::GrammarView;

pub(super) fn update(printer: &Printer) -> Vec<TextEdit> {
    let &Printer { view, draft, .. } = printer;
    let mut edits = Vec::new();
    let entries = view.grammar.entries.iter().zip(&draft.entries);
    for (old, new) in entries.filter(|(old, new)| old != new) {
        for start in mentions(view, &[Directive::Start]).filter(|it| it.symbol == old.symbol) {
            edits.push(TextEdit::replace(start.range, printer.spell(new.symbol, false)));
        }
    }
    let new_rules = || draft.rules.indices().filter(|&it| draft.invention(it).is_some());
    edits.extend(new_rules().filter_map(|rule| declare_type(printer, rule)));
    edits.extend(new_rules().flat_map(|rule| share_symbol_code(printer, rule)));
    for declaration in &view.source.declarations {
        if ![Directive::Start, Directive::Exception].contains(&declaration.directive) {
            edits.extend(remove_mentions(printer, declaration));
        }
    }
    edits
}

fn mentions<'a>(
    view: GrammarView<'a>,
    directives: &'static [Directive],
) -> impl DoubleEndedIterator<Item = &'a DeclaredSymbol> {
    let declarations = view.source.declarations.iter();
    declarations.filter(|it| directives.contains(&it.directive)).flat_map(|it| &it.mentions)
}

/// Whether `symbol` had alternatives, and has none in the draft.
fn is_removed(printer: &Printer, symbol: Symbol) -> bool {
    symbol.nonterminal().is_some_and(|rule| {
        printer.draft.rules[rule].is_empty() && !printer.view.grammar.alternatives(rule).is_empty()
    })
}

/// Gives a new rule its type, beside the rule that it comes from if that has the same one.
fn declare_type(printer: &Printer, rule: NonterminalId) -> Option<TextEdit> {
    let view = printer.view;
    let tag = printer.tag_of(rule)?;
    let name = &printer.names[rule];
    let is_peer = |mention: &&DeclaredSymbol| {
        mention.tag.is_some_and(|it| &view.text[it] == tag)
            && mention.symbol.nonterminal().is_some()
            && !is_removed(printer, mention.symbol)
    };
    let peers = || mentions(view, &[Directive::Type, Directive::Nonterminal]).filter(is_peer);
    let ancestor = printer.draft.ancestor(rule).into();
    Some(match peers().find(|it| it.symbol == ancestor).or(peers().next_back()) {
        Some(neighbour) => TextEdit::insert(described(view, neighbour).end(), format!(" {name}")),
        None => add(view, &format!("%type {tag} {name}"), |it| it.directive == Directive::Type),
    })
}

/// A new level of precedence holds the values of the rule that it comes from, and they can be on
/// the stack. So it needs the same `%destructor` and `%printer`.
fn share_symbol_code(printer: &Printer, rule: NonterminalId) -> Vec<TextEdit> {
    let is_level = |it: &Alternative| matches!(it.meaning, Meaning::Renamed { .. } | Meaning::Link);
    if !printer.draft.rules[rule].iter().any(is_level) {
        return Vec::new();
    }
    let name = &printer.names[rule];
    let ancestor = printer.draft.ancestor(rule).into();
    mentions(printer.view, &[Directive::Destructor, Directive::Printer])
        .filter(|mention| mention.symbol == ancestor)
        .map(|mention| TextEdit::insert(mention.range.end(), format!(" {name}")))
        .collect()
}

/// The types in a `%destructor` or `%printer` whose last symbols go. Bison would warn of them.
fn orphaned_tags(printer: &Printer, declaration: &Declaration) -> Vec<TextRange> {
    let Printer { view, draft, .. } = printer;
    let Some(actions) = view.actions().filter(|_| !declaration.tags.is_empty()) else {
        return Vec::new();
    };
    let symbol_code = SymbolCode::new(actions, declaration.directive);
    let new_rules = draft
        .rules
        .indices()
        .filter(|&it| draft.invention(it).is_some() && !draft.rules[it].is_empty());
    let new_tags: Vec<_> =
        new_rules.map(|it| symbol_code.own_or_default(printer.tag_of(it))).collect();
    let is_orphaned = |&range: &TextRange| {
        let tag = &view.text[range];
        let mut users =
            actions.symbols().filter(|&it| symbol_code.tag_for(it) == Some(tag)).peekable();
        users.peek().is_some()
            && users.all(|it| is_removed(printer, it))
            && !new_tags.contains(&tag)
    };
    declaration.tags.iter().copied().filter(is_orphaned).collect()
}

/// goyacc lets a string describe a nonterminal in `%type`. It belongs to the name before it.
fn described(view: GrammarView, mention: &DeclaredSymbol) -> TextRange {
    let end = usize::from(mention.range.end());
    let rest = &view.text[end..line_end(view.text, end)];
    let length = rest
        .trim_start()
        .strip_prefix('"')
        .and_then(|it| it.split_once('"'))
        .map_or(0, |(_, after)| rest.len() - after.len());
    span(mention.range.start().into(), end + length)
}

/// Takes the removed rules out of `declaration`, and removes it if nothing is left.
fn remove_mentions(printer: &Printer, declaration: &Declaration) -> Vec<TextEdit> {
    let view = printer.view;
    let removed_tags = orphaned_tags(printer, declaration);
    let (removed, kept): (Vec<&DeclaredSymbol>, Vec<_>) =
        declaration.mentions.iter().partition(|it| is_removed(printer, it.symbol));
    let is_description = |it: &&DeclaredSymbol| {
        removed.iter().any(|owner| described(view, owner).contains_range(it.range))
    };
    let kept: Vec<_> = kept.into_iter().filter(|it| !is_description(it)).collect();
    let has_comment = ["/*", "//"].iter().any(|it| view.text[declaration.range].contains(it))
        && !view.text[declaration.range].contains('{');
    let remove = |range| TextEdit::remove(view.text, range);
    let is_emptied = removed.len() + removed_tags.len() > 0
        && kept.is_empty()
        && declaration.tags == removed_tags;
    if is_emptied && !has_comment {
        let has_semicolon = view.text[declaration.range.end().into()..].starts_with(';');
        let end = declaration.range.end() + TextSize::from(u32::from(has_semicolon));
        return vec![remove(TextRange::new(declaration.range.start(), end))];
    }
    // A tag with no name after it is a syntax error.
    let tags = removed
        .iter()
        .filter_map(|it| it.tag)
        .filter(|&tag| kept.iter().all(|it| it.tag != Some(tag)));
    let directive = is_emptied.then(|| {
        TextRange::at(
            declaration.range.start(),
            TextSize::of(&*declaration.name) + TextSize::of('%'),
        )
    });
    // A name that stays on the line moves up into the place of one that goes, so columns hold.
    let remove_name = |range: TextRange| {
        let rest = &view.text[range.end().into()..line_end(view.text, range.end().into())];
        let line = TextRange::at(range.end(), TextSize::of(rest));
        let blanks = TextSize::of(&rest[..rest.len() - rest.trim_start().len()]);
        match kept.iter().any(|it| line.contains(it.range.start())) {
            true => TextEdit::replace(TextRange::new(range.start(), range.end() + blanks), ""),
            false => remove(range),
        }
    };
    let names = removed.iter().map(|it| described(view, it));
    let words = names.chain(tags).chain(removed_tags.iter().copied()).map(remove_name);
    words.chain(directive.map(remove)).collect()
}

/// Where the `%%` before the rules is, or else the first rule.
fn start_of_rules(view: GrammarView) -> TextSize {
    let separator = view.source.host_code.as_ref().and_then(|it| it.separator);
    separator.unwrap_or(view.source.rules[0].range).start()
}

/// The declarations that stand before the rules.
pub(crate) fn leading<'a>(
    view: GrammarView<'a>,
) -> impl DoubleEndedIterator<Item = &'a Declaration> {
    let limit = start_of_rules(view);
    view.source.declarations.iter().filter(move |it| it.range.end() <= limit)
}

/// Puts `lines` after the last declaration that is `like` them, or else just before the rules.
pub(crate) fn add(view: GrammarView, lines: &str, like: impl Fn(&Declaration) -> bool) -> TextEdit {
    let limit = start_of_rules(view);
    let is_clear = |it: &&Declaration| {
        let end = line_end(view.text, it.range.end().into());
        let rest = &view.text[it.range.end().into()..end];
        end <= usize::from(limit)
            && !rest.contains(['{', '%'])
            && rest.matches("/*").count() == rest.matches("*/").count()
    };
    let Some(last) =
        leading(view).rfind(|it| like(it)).or(leading(view).next_back()).filter(is_clear)
    else {
        return add_before(view, lines, limit);
    };
    let line_break = format!("{}{}", newline(view.text), indent_at(view.text, last.range.start()));
    let end = TextSize::new(line_end(view.text, last.range.end().into()) as u32);
    TextEdit::insert(end, format!("\n{lines}").replace('\n', &line_break))
}

pub(crate) fn add_before(view: GrammarView, lines: &str, at: TextSize) -> TextEdit {
    let indent = indent_at(view.text, at);
    let starts_line = line_start(view.text, at.into()) + indent.len() == usize::from(at);
    let lines = if starts_line { format!("{lines}\n") } else { format!("\n{lines}\n") };
    TextEdit::insert(at, lines.replace('\n', &format!("{}{indent}", newline(view.text))))
}

/// `None` if the numbers are right already, or if Bison would not accept them.
pub(crate) fn set_expect(view: GrammarView, counts: Counts) -> Option<Fix> {
    let expected = view.source.expected;
    if !view.profile().has_precedence
        || counts.reduce_reduce > 0 && view.source.host_code.as_ref().is_some_and(|it| !it.is_glr)
    {
        return None;
    }
    let kinds = [
        ("%expect", expected.shift_reduce, counts.shift_reduce),
        ("%expect-rr", expected.reduce_reduce, counts.reduce_reduce),
    ];
    let edits = kinds.into_iter().filter_map(|(directive, written, actual)| match written {
        Some(ExpectedCount { count: number, range }) => {
            (number != actual).then(|| TextEdit::replace(range, actual.to_string()))
        }
        None => (actual > 0).then(|| {
            add(view, &format!("{directive} {actual}"), |it| it.directive == Directive::Expect)
        }),
    });
    Some(Fix::new(format!("Set `%expect` to accept {}", count(counts.total(), "conflict")), edits))
        .filter(|fix| !fix.edits.is_empty())
}

pub(crate) fn spell_all(view: GrammarView, tokens: &[TerminalId]) -> String {
    tokens.iter().map(|&it| view.spell(it)).collect::<Vec<_>>().join(" ")
}
