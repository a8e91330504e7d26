//! Keeps `%start`, `%type` and the like in step with the rules.

use grammar_analysis::Symbol;
use grammar_analysis::transform::{Alternative, Meaning};
use grammar_syntax::{TextRange, TextSize, line_end, line_start};
use model::actions::symbol_code::SymbolCode;
use model::edit::{TextEdit, indent_at, newline};
use model::grammar::source_map::{Declaration, DeclaredSymbol, Directive};

use super::print::Printer;
use crate::grammar::view::GrammarView;

pub(super) fn update(printer: &Printer) -> Vec<TextEdit> {
    let view = printer.view;
    let draft = printer.draft;
    let mut edits = Vec::new();
    let mentions = |names: &'static [Directive]| {
        view.source
            .declarations
            .iter()
            .filter(move |it| names.contains(&it.directive))
            .flat_map(|it| &it.mentions)
    };
    for (old, new) in
        view.grammar.entries.iter().zip(&draft.entries).filter(|(old, new)| old != new)
    {
        let starts = mentions(&[Directive::Start]).filter(|it| it.symbol == old.symbol);
        edits
            .extend(starts.map(|it| TextEdit::replace(it.range, printer.spell(new.symbol, false))));
    }
    let is_removed = |symbol: Symbol| {
        symbol.nonterminal().is_some_and(|it| {
            draft.rules[it].is_empty() && !view.grammar.alternatives(it).is_empty()
        })
    };
    for rule in draft.rules.indices().filter(|&it| draft.invention(it).is_some()) {
        let Some(tag) = printer.tag_of(rule) else { continue };
        let ancestor = draft.ancestor(rule);
        let has_tag = |it: &&DeclaredSymbol| {
            it.tag.is_some_and(|it| &view.text[it] == tag) && !is_removed(it.symbol)
        };
        let typed = || {
            mentions(&[Directive::Type, Directive::Nonterminal])
                .filter(has_tag)
                .filter(|it| it.symbol.nonterminal().is_some())
        };
        edits.push(match typed().find(|it| it.symbol == ancestor.into()).or(typed().next_back()) {
            Some(neighbour) => TextEdit::insert(
                described(view, neighbour).end(),
                format!(" {}", printer.names[rule]),
            ),
            None => add(view, &format!("%type {tag} {}", printer.names[rule]), |it| {
                it.directive == Directive::Type
            }),
        });
    }
    for rule in draft.rules.indices().filter(|&it| draft.invention(it).is_some()) {
        // A level holds the values of the rule that it comes from, and they can be on the stack.
        let is_level =
            |it: &Alternative| matches!(it.meaning, Meaning::Renamed { .. } | Meaning::Link);
        if draft.rules[rule].iter().any(is_level) {
            let named = mentions(&[Directive::Destructor, Directive::Printer])
                .filter(|it| it.symbol == draft.ancestor(rule).into());
            edits.extend(
                named.map(|it| {
                    TextEdit::insert(it.range.end(), format!(" {}", printer.names[rule]))
                }),
            );
        }
    }
    for declaration in view
        .source
        .declarations
        .iter()
        .filter(|it| ![Directive::Start, Directive::Exception].contains(&it.directive))
    {
        let tags = orphaned_tags(printer, declaration, is_removed);
        edits.extend(remove_mentions(view, declaration, &tags, is_removed));
    }
    edits
}

/// The types in a `%destructor` or `%printer` whose last symbols go. Bison would warn of them.
fn orphaned_tags(
    printer: &Printer,
    declaration: &Declaration,
    is_removed: impl Fn(Symbol) -> bool,
) -> Vec<TextRange> {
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
        users.peek().is_some() && users.all(&is_removed) && !new_tags.contains(&tag)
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
    grammar_syntax::span(mention.range.start().into(), end + length)
}

fn remove_mentions(
    view: GrammarView,
    declaration: &Declaration,
    removed_tags: &[TextRange],
    is_removed: impl Fn(Symbol) -> bool,
) -> Vec<TextEdit> {
    let (removed, kept): (Vec<&DeclaredSymbol>, Vec<_>) =
        declaration.mentions.iter().partition(|it| is_removed(it.symbol));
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
        let semicolon =
            TextSize::from(u32::from(view.text[declaration.range.end().into()..].starts_with(';')));
        return vec![remove(TextRange::new(
            declaration.range.start(),
            declaration.range.end() + semicolon,
        ))];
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

/// The declarations that stand before the rules.
pub(crate) fn leading<'a>(
    view: GrammarView<'a>,
) -> impl DoubleEndedIterator<Item = &'a Declaration> {
    let separator = view.source.host_code.as_ref().and_then(|it| it.separator);
    let limit = separator.unwrap_or(view.source.rules[0].range).start();
    view.source.declarations.iter().filter(move |it| it.range.end() <= limit)
}

/// Puts `lines` after the last declaration that is `like` them, or else just before the rules.
pub(crate) fn add(view: GrammarView, lines: &str, like: impl Fn(&Declaration) -> bool) -> TextEdit {
    let limit = view
        .source
        .host_code
        .as_ref()
        .and_then(|it| it.separator)
        .unwrap_or(view.source.rules[0].range)
        .start();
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
