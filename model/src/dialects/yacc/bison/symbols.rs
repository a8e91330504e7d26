//! Symbols that are declared twice, and token numbers that clash.

use grammar_analysis::Symbol;
use grammar_syntax::yacc::{character_value, number_value};
use grammar_syntax::{SyntaxKind, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::directive::WrittenDirective;
use super::{EARLIER, doubtful, invalid};
use crate::actions::SemanticActions;
use crate::actions::symbol_code::SymbolCode;
use crate::diagnostic::Diagnostic;
use crate::grammar::source_map::Directive;
use crate::wording::code;

/// What can be said of a symbol only once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Property {
    Class,
    Alias,
    Type,
    Start,
    Destructor,
    Printer,
}

pub fn check(actions: SemanticActions, found: &mut Vec<Diagnostic>) {
    redeclarations(actions, found);
    for directive in ["destructor", "printer"] {
        tags_with_code(actions, directive, found);
    }
}

fn redeclarations(actions: SemanticActions, found: &mut Vec<Diagnostic>) {
    let mut declared = FxHashMap::<(Symbol, Property), TextRange>::default();
    declared.reserve(actions.source.declarations.iter().map(|it| it.mentions.len()).sum());
    for declaration in &actions.source.declarations {
        for mention in &declaration.mentions {
            let property = match &*declaration.name {
                "token" if actions.text[mention.range].ends_with(['"', ')']) => {
                    Some(Property::Alias)
                }
                "token" | "nterm" => Some(Property::Class),
                "start" => Some(Property::Start),
                "destructor" => Some(Property::Destructor),
                "printer" => Some(Property::Printer),
                _ => None,
            };
            let typed = mention.tag.filter(|_| property != Some(Property::Alias));
            for property in property.into_iter().chain(typed.map(|_| Property::Type)) {
                let earlier = *declared.entry((mention.symbol, property)).or_insert(mention.range);
                if earlier != mention.range {
                    let again = redeclared(actions, mention.symbol, property, mention.range);
                    found.push(again.with_related(earlier, EARLIER));
                }
            }
        }
    }
}

fn redeclared(
    actions: SemanticActions,
    symbol: Symbol,
    property: Property,
    range: TextRange,
) -> Diagnostic {
    let name = code(actions.grammar.name(symbol));
    match property {
        Property::Class => doubtful(range, format!("{name} is already declared.")),
        Property::Alias => doubtful(range, format!("{name} already has an alias.")),
        Property::Start => doubtful(range, format!("{name} is already a start symbol.")),
        Property::Type => invalid(range, format!("{name} already has a type.")),
        Property::Destructor => invalid(range, format!("{name} already has a `%destructor`.")),
        Property::Printer => invalid(range, format!("{name} already has a `%printer`.")),
    }
}

fn tags_with_code(actions: SemanticActions, name: &str, found: &mut Vec<Diagnostic>) {
    let directive = Directive::named(name);
    let symbol_code = SymbolCode::new(actions, directive);
    if symbol_code.is_empty() {
        return;
    }
    let types: FxHashSet<_> = actions.symbols().filter_map(|it| actions.tag(it)).collect();
    // Bison asks this before it knows which mid-rule actions have a value.
    let counts = |&it: &Symbol| !actions.source.is_mid_rule(it) || actions.tag(it).is_some();
    let needed: FxHashSet<_> =
        actions.symbols().filter(counts).filter_map(|it| symbol_code.tag_for(it)).collect();
    let mut declared = FxHashMap::default();
    let declarations = actions.source.declarations_of(directive);
    for &range in declarations.flat_map(|it| &it.tags) {
        let tag = &actions.text[range];
        let earlier = *declared.entry(tag).or_insert(range);
        if earlier != range {
            let message = format!("{} already has a `%{name}`.", code(tag));
            found.push(invalid(range, message).with_related(earlier, EARLIER));
        } else if !types.contains(tag) && !matches!(tag, "<*>" | "<>") {
            found.push(doubtful(range, format!("No symbol has the type {}.", code(tag))));
        } else if !needed.contains(tag) {
            let message = format!("No symbol gets its `%{name}` from {}.", code(tag));
            found.push(doubtful(range, message));
        }
    }
}

/// A character token has the number of its character.
pub(super) fn numbers(
    actions: SemanticActions,
    directives: &[WrittenDirective],
    found: &mut Vec<Diagnostic>,
) {
    let mut numbers = FxHashMap::<&str, u32>::default();
    let mut owners = FxHashMap::<u32, &str>::default();
    for terminal in
        actions.grammar.terminals.iter().filter(|_| actions.host_code.has_usual_generator())
    {
        if let Some(character) = character_value(&terminal.name) {
            numbers.insert(&terminal.name, character.into());
            owners.insert(character.into(), &terminal.name);
        }
    }
    let declarations = directives.iter().filter(|it| it.name != "define");
    for [token, written] in declarations.flat_map(|it| it.arguments.array_windows()) {
        let is_name = matches!(token.kind, SyntaxKind::Word | SyntaxKind::Quoted);
        if !is_name || written.kind != SyntaxKind::Number {
            continue;
        }
        let Some(number) = number_value(written.text) else { continue };
        let name = token.text;
        let earlier = *numbers.entry(name).or_insert(number);
        let owner = *owners.entry(number).or_insert(name);
        let message = if earlier != number {
            format!("{} already has the number {earlier}.", code(name))
        } else if owner != name && character_value(name).map(u32::from) != Some(number) {
            format!("{} already has this number.", code(owner))
        } else if number == i32::MAX.unsigned_abs() {
            "This number is too large for a token.".to_owned()
        } else {
            continue;
        };
        found.push(invalid(written.range, message));
    }
}
