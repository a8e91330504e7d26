//! What an empty file can begin with.

use model::snippet::Starter;
use salsa::Database;

use crate::db::SourceFile;

pub(crate) fn starters(db: &dyn Database, file: SourceFile) -> &'static [Starter] {
    let is_empty = file.text(db).trim_start_matches('\u{feff}').trim_start().is_empty();
    if is_empty { file.dialect(db).starters } else { &[] }
}

#[cfg(test)]
mod tests {
    use crate::Host;
    use crate::testing::dialect;

    #[test]
    fn each_has_no_problem_and_ends_the_offer() {
        for extension in ["gram", "y", "ebnf", "jff"] {
            let mut host = Host::default();
            let empty = host.open(dialect(extension), "\n".to_owned());
            let starters = host.analysis().starters(empty).unwrap();
            assert!(!starters.is_empty(), "{extension}");
            for starter in starters {
                let file = host.open(dialect(extension), starter.text.to_owned());
                let analysis = host.analysis();
                assert_eq!(analysis.diagnostics(file).unwrap(), [], "{}", starter.text);
                assert_eq!(analysis.assertions(file).unwrap(), [], "{}", starter.text);
                assert!(analysis.starters(file).unwrap().is_empty());
            }
        }
    }
}
