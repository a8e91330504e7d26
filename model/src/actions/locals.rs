//! Variables in the host language, for values that no longer stand on the parser's stack.

use grammar_analysis::NonterminalId;
use grammar_syntax::yacc::HostLanguage;

use super::SemanticActions;
use crate::grammar::source_map::Directive;

/// How the value of a rule is held in a variable.
pub enum LocalType<'a> {
    /// `TYPE name`, in C and the languages like it.
    Prefixed(&'a str),
    /// A C++ variant, which starts out as its type's default.
    Variant(&'a str),
    /// `var name TYPE`
    Go(&'a str),
    /// The file does not show the type, so the variable is a whole `YYSTYPE`, with this member.
    Whole(Option<&'a str>),
}

impl<'a> LocalType<'a> {
    /// `None` if the file does not tell how to declare one.
    pub fn of(actions: SemanticActions<'a>, rule: NonterminalId) -> Option<Self> {
        let tag = actions.tag(rule).and_then(|it| it.strip_prefix('<')?.strip_suffix('>'));
        let declarations = actions.source.declarations.iter();
        let mut targets = declarations.filter(|it| matches!(&*it.name, "language" | "skeleton"));
        let target = targets.next().map(|it| actions.text[it.range].to_ascii_lowercase());
        let is_java = target.as_ref().is_some_and(|it| it.contains("java"));
        let is_c = target.is_none_or(|it| it.ends_with("\"c\"") || it.ends_with(".c\""));
        let member = || member_type(actions, tag?);
        match actions.host_code.language {
            HostLanguage::Go => member().map(LocalType::Go),
            HostLanguage::Rust => None,
            _ if actions.host_code.uses_variants => tag.map(LocalType::Variant),
            _ if actions.host_code.tags_are_types || is_java => {
                tag.filter(|it| !it.contains(['[', '('])).map(LocalType::Prefixed)
            }
            _ => member().map(LocalType::Prefixed).or(is_c.then_some(LocalType::Whole(tag))),
        }
    }

    /// What stands for the value in an action.
    pub fn access(&self, name: &str) -> String {
        match self {
            LocalType::Whole(Some(member)) => format!("{name}.{member}"),
            _ => name.to_owned(),
        }
    }

    pub fn declaration(&self, name: &str, value: Option<&str>) -> String {
        let assigned = value.map(|value| format!(" = {value}")).unwrap_or_default();
        match self {
            LocalType::Prefixed(pointer) if pointer.ends_with(" *") => {
                format!("{pointer}{name}{assigned};")
            }
            LocalType::Prefixed(written) => format!("{written} {name}{assigned};"),
            // Not every value that can be assigned to a class can initialise it.
            LocalType::Variant(written) if value.is_some() => {
                format!("{written} {name}{{}}; {name}{assigned};")
            }
            LocalType::Variant(written) => format!("{written} {name}{{}};"),
            // Go refuses a variable that is never read.
            LocalType::Go(written) => format!("var {name} {written}{assigned}; _ = {name};"),
            LocalType::Whole(Some(member)) if value.is_some() => {
                format!("YYSTYPE {name}; {name}.{member}{assigned};")
            }
            LocalType::Whole(_) => format!("YYSTYPE {name}{assigned};"),
        }
    }

    /// Whether `literal` has just this type, so that it can stand for the value. Go's constants have no
    /// fixed type.
    pub fn is_type_of(&self, literal: &str) -> bool {
        let (LocalType::Prefixed(written) | LocalType::Variant(written)) = *self else {
            return false;
        };
        match written {
            "int" => literal.parse::<u16>().is_ok() && !literal.starts_with('+'),
            "bool" | "boolean" => matches!(literal, "true" | "false"),
            _ => false,
        }
    }
}

/// The type of a member of `%union`, if it is declared plainly and by itself.
fn member_type<'a>(actions: SemanticActions<'a>, member: &str) -> Option<&'a str> {
    let language = actions.host_code.language;
    actions.source.declarations_of(Directive::Union).find_map(|declaration| {
        let written = &actions.text[declaration.range];
        let body = written.split_once('{')?.1.rsplit_once('}')?.0;
        let tokens = language.tokens(body);
        let is_go = language == HostLanguage::Go;
        let mut fields =
            tokens.chunk_by(|last, next| last.text != ";" && !(is_go && next.begins_line));
        fields.find_map(|field| {
            let field = match field {
                [before @ .., last] if last.text == ";" => before,
                _ => field,
            };
            let (name, kind) = if is_go { field.split_first()? } else { field.split_last()? };
            let is_plain = |text: &str| !(text == "," || !is_go && "{}():#".contains(text));
            let is_nested = !is_go
                && body[..name.start].matches('{').count()
                    > body[..name.start].matches('}').count();
            let [first, last] = [kind.first()?, kind.last()?];
            (name.text == member && kind.iter().all(|it| is_plain(it.text)) && !is_nested)
                .then(|| &body[first.start..last.start + last.text.len()])
        })
    })
}

/// The value of an action that is one assignment to `target`, as in `{ target = f(a, b); }`.
pub fn assigned_value<'c>(
    language: HostLanguage,
    action: &'c str,
    target: &str,
) -> Option<&'c str> {
    let statement = action.strip_prefix('{')?.strip_suffix('}')?.trim();
    let value = statement.strip_prefix(target)?.trim_start().strip_prefix('=')?;
    let value = value.strip_suffix(';').unwrap_or(value).trim();
    let mut depth = 0usize;
    let is_one_expression = language.tokens(value).iter().all(|token| {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        !matches!(token.text, ";" | "#")
            && (depth > 0 || token.text != "," && !(token.begins_line && token.start > 0))
    });
    let is_plain =
        !value.starts_with('=') && !["//", "/*", target].iter().any(|it| value.contains(it));
    (is_one_expression && is_plain).then_some(value)
}
