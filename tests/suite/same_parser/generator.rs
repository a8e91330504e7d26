//! Random Yacc programs that print all that their parser does, on every short input. They have
//! destructors, error rules, locations, early exits, and actions that set `$$` only sometimes.

use fastrand::Rng;
use ide::{TextRange, TransformScope};

const PROLOGUE: &str = r#"%code {
#include <setjmp.h>
#include <stdio.h>
int yylex(void);
static char word[8];
static int at, notes;
static jmp_buf endless;
void yyerror(const char *message) { (void) message; printf(" error@%d", at); }
static int note(int action, int value) {
  /* An error rule that always fails would go on for ever. */
  if (++notes > 100) longjmp(endless, 1);
  printf(" %d(%d)", action, value);
  return (action + 31 * value) % 997;
}
#define GIVE_UP_IF(test) do { if (test) YYERROR; } while (0)
}
%locations
%union { int n; int owned; }
"#;

const EPILOGUE: &str = r#"%%
int yylex(void) {
  int token = word[at];
  at += token != 0;
  yylval.n = 7 * at + token;
  yylloc.first_column = 10 * at;
  yylloc.last_column = 10 * at + 5;
  return token;
}
static void each_word(int length) {
  word[length] = at = notes = 0;
  yylloc.first_column = yylloc.last_column = 0;
  printf("%s:", word);
  if (setjmp(endless)) puts(" -> endless");
  else printf(" -> %d\n", yyparse());
  for (const char *next = "abc+*?"; *next && length < 5; next++) {
    word[length] = *next;
    each_word(length + 1);
  }
}
int main(void) { each_word(0); return 0; }
"#;

const TOKENS: [&str; 3] = ["'a'", "'b'", "'c'"];
const RULES: [&str; 4] = ["s", "x", "y", "z"];

pub struct Program {
    pub text: String,
    /// Runs of symbols.
    selections: Vec<TextRange>,
}

impl Program {
    /// Each refactoring to try, by its name.
    pub fn steps(&self) -> Vec<(&'static str, TransformScope)> {
        let names = ide::transformation_names().take_while(|&name| name != "create-rule");
        let everywhere = names.map(|name| (name, TransformScope::default()));
        let at_rule = |&rule: &&str| TransformScope {
            rule: Some(rule.to_owned()),
            ..TransformScope::default()
        };
        let at_selection = |&range: &TextRange| TransformScope {
            selection: Some(range),
            ..TransformScope::default()
        };
        let inlinings = RULES[1..].iter().map(|it| ("inline", at_rule(it)));
        let extractions = self.selections.iter().map(|it| ("extract", at_selection(it)));
        everywhere.chain(inlinings).chain(extractions).collect()
    }
}

struct Generator<'a> {
    random: &'a mut Rng,
    /// The type of each token and rule. Some have none.
    types: Vec<(&'static str, Option<&'static str>)>,
    /// The symbols whose values must be used, since they have a destructor.
    owned: Vec<&'static str>,
    recovers: bool,
    reads_locations: bool,
    actions: usize,
}

pub fn program(random: &mut Rng) -> Program {
    let has_destructor = random.bool();
    let symbols = TOKENS.into_iter().chain(RULES);
    let choices = [Some("n"), Some("n"), Some("n"), Some("owned"), None];
    let types: Vec<_> = symbols.map(|it| (it, random.choice(choices).unwrap())).collect();
    let mut text = PROLOGUE.to_owned();
    for (symbol, tag) in &types {
        text.extend(tag.map(|tag| format!("%type <{tag}> {symbol}\n")));
    }
    let of_type = |wanted: &[&str]| -> Vec<_> {
        types
            .iter()
            .filter(|it| it.1.is_some_and(|it| wanted.contains(&it)))
            .map(|it| it.0)
            .collect()
    };
    let (owned, target) = match random.u8(..4) {
        _ if !has_destructor => (Vec::new(), String::new()),
        0 => (of_type(&["n", "owned"]), "<*>".to_owned()),
        1 => (of_type(&["owned"]), of_type(&["owned"]).join(" ")),
        _ => (of_type(&["owned"]), "<owned>".to_owned()),
    };
    if !owned.is_empty() {
        text += &format!("%destructor {{ printf(\" free(%d)\", $$); }} {target}\n");
    }
    let associativity = random.choice(["left", "right", "nonassoc"]).unwrap();
    text += &format!("%{associativity} '+'\n%left '*'\n%%\n");
    let recovers = random.bool();
    let reads_locations = random.bool();
    let mut generator = Generator { random, types, owned, recovers, reads_locations, actions: 0 };
    let mut selections = Vec::new();
    let mut previous = Vec::new();
    for (level, rule) in RULES.into_iter().enumerate() {
        let is_twin =
            level == 3 && generator.tag("y") == generator.tag("z") && generator.random.bool();
        let alternatives: Vec<Vec<String>> = match is_twin {
            true => previous,
            false => {
                generator.bodies(level).iter().map(|it| generator.with_actions(rule, it)).collect()
            }
        };
        for (at, words) in alternatives.iter().enumerate() {
            let opener = if at == 0 { format!("{rule}:") } else { " |".to_owned() };
            selections.extend(generator.selection(text.len() + opener.len() + 1, words));
            text += &format!("{opener} {}\n", words.join(" "));
        }
        text += " ;\n";
        previous = alternatives;
    }
    generator.random.shuffle(&mut selections);
    selections.truncate(2);
    Program { text: text + EPILOGUE, selections }
}

impl Generator<'_> {
    fn tag(&self, symbol: &str) -> Option<&'static str> {
        self.types.iter().find(|it| it.0 == symbol)?.1
    }

    fn chance(&mut self, one_in: u8) -> bool {
        self.random.u8(..one_in) == 0
    }

    fn symbol(&mut self, level: usize) -> &'static str {
        match self.random.choice(&RULES[level + 1..]) {
            Some(rule) if self.random.bool() => rule,
            _ if self.recovers && self.chance(5) => "error",
            _ => self.random.choice(TOKENS).unwrap(),
        }
    }

    /// Rules use only later ones, and themselves in a list or around an operator.
    fn bodies(&mut self, level: usize) -> Vec<Vec<&'static str>> {
        let rule = RULES[level];
        let mut bodies = Vec::<Vec<_>>::new();
        for _ in 0..self.random.usize(1..=3) {
            let shared = bodies.last().filter(|_| self.random.bool()).cloned().unwrap_or_default();
            let mut body = shared[..shared.len().min(self.random.usize(1..=2))].to_vec();
            let length = self.random.usize(usize::from(level == 0)..=2);
            body.extend((0..length).map(|_| self.symbol(level)));
            bodies.push(body);
        }
        if level < 2 && self.chance(4) {
            bodies.extend([vec![rule, "'+'", rule], vec![rule, "'*'", rule]]);
        } else if level < 2 && self.chance(4) {
            bodies.push(vec![rule, self.symbol(level)]);
        }
        bodies
    }

    fn with_actions(&mut self, rule: &str, body: &[&str]) -> Vec<String> {
        let mut words: Vec<_> = body.iter().map(|it| it.to_string()).collect();
        if !body.is_empty() && self.chance(8) {
            let at = self.random.usize(1..=body.len());
            let note = self.note(&words[..at]);
            words.insert(at, format!("{{ {note}; }}"));
        }
        let ends_in_action = words.last().is_some_and(|it| it.starts_with('{'));
        let note = self.note(&words);
        let test = words
            .iter()
            .position(|it| self.tag(it).is_some())
            .map(|at| format!("${} % 3 == 0", at + 1));
        let test = test.unwrap_or("at % 2".to_owned());
        let is_typed = self.tag(rule).is_some();
        let can_hand_on = !is_typed || body.first().is_some_and(|it| self.tag(it).is_some());
        let set = if is_typed { "$$ = " } else { "" };
        let last = words.len();
        let action = match self.random.u8(..10) {
            0..=2 if can_hand_on && !ends_in_action => None,
            3 if can_hand_on && is_typed => Some(format!("if ({note} % 2) $$ = 5;")),
            4 if can_hand_on && is_typed => Some(format!("$$ += {note};")),
            5 if can_hand_on => Some(format!("{note};")),
            6 if is_typed && words.last().is_some_and(|it| self.tag(it).is_some()) => {
                Some(format!("$$ = ${last};"))
            }
            7 if self.random.bool() => Some(format!("{set}{note}; GIVE_UP_IF({test});")),
            7 => Some(format!("{set}{note}; if ({test}) YYABORT;")),
            _ => Some(format!("{set}{note};")),
        };
        if body.is_empty() {
            words.push("%empty".to_owned());
        }
        words.extend(action.map(|code| format!("{{ {code} }}")));
        words
    }

    /// A call that prints, and returns, a mix of the values and locations of some of `words`.
    fn note(&mut self, words: &[String]) -> String {
        self.actions += 1;
        let mut terms = vec!["0".to_owned()];
        for (word, position) in words.iter().zip(1..) {
            if self.tag(word).is_some() && (self.owned.contains(&&**word) || self.random.bool()) {
                let is_unique = words.iter().filter(|it| *it == word).count() == 1;
                let by_name = is_unique && RULES[2..].contains(&&**word) && self.chance(3);
                terms.push(format!(
                    "{position} * ${}",
                    if by_name { word.clone() } else { position.to_string() }
                ));
            }
            if self.reads_locations && self.chance(3) {
                terms.push(format!("@{position}.first_column + 3 * @{position}.last_column"));
            }
        }
        if self.reads_locations && self.chance(6) {
            terms.push("@$.first_column + 3 * @$.last_column".to_owned());
        }
        format!("note({}, {})", self.actions, terms.join(" + "))
    }

    /// One or two neighbours among the `words` of the alternative that begins at `start`.
    fn selection(&mut self, start: usize, words: &[String]) -> Option<TextRange> {
        let symbols = words.iter().rposition(|it| !it.starts_with(['{', '%']))? + 1;
        let first = self.random.usize(..symbols);
        let offset =
            |word: usize| start + words[..word].iter().map(|it| it.len() + 1).sum::<usize>();
        let range = grammar_syntax::span(offset(first), offset(symbols.min(first + 2)) - 1);
        self.random.bool().then_some(range)
    }
}
