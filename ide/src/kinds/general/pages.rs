//! The workbench's pages for a general grammar.

use salsa::Database;

use super::GeneralDef;
use crate::grammar::pages::{example_words, playground};
use crate::grammar::reports::classes::ChomskyClass;
use crate::grammar::reports::parse;
use crate::language::Language;
use crate::page::{Step, Tone, Trace, View};
use crate::sheet::{Filled, OVERVIEW, PLAYGROUND, Sheet, Tab};

pub(crate) fn tabs<'db>(db: &'db dyn Database, language: &Language<'db>) -> Option<Vec<Tab<'db>>> {
    let def = language.downcast::<GeneralDef>()?;
    let overview = Tab::new(OVERVIEW, move |sheet| {
        let ChomskyClass { number, name } = def.model(db).chomsky_type().into();
        sheet.say(Tone::Plain, format!("Its rules are of Chomsky type {number}: {name}."));
        example_words(&Language::new(def), sheet);
        Ok(())
    });
    Some(vec![overview, Tab::new(PLAYGROUND, move |sheet| playground(&Language::new(def), sheet))])
}

fn playground<'db>(language: &Language<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let word = &playground::word(language, sheet);
    let report = parse::parse(sheet.db, language, word, None, 0)?;
    playground::verdict(&report, word, sheet);
    let steps: Vec<_> = report
        .forms
        .into_iter()
        .map(|form| Step { cells: vec![form], ..Step::default() })
        .collect();
    if !steps.is_empty() {
        sheet.add(
            "A shortest derivation",
            View::Trace(Trace { columns: vec!["Form".to_owned()], steps }),
        );
    }
    Ok(())
}
