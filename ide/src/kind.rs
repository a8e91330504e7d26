//! The descriptor of a kind of definition: all that the layers above know of it.

use salsa::Database;

use crate::assist::Assist;
use crate::db::SourceFile;
use crate::definition::AnyDefinition;
use crate::language::comparison::Comparison;
use crate::language::operations::{Applied, Call};
use crate::language::{Answer, Language, Obstacle, Property};
use crate::sheet::Tab;

/// The kinds are asked in turn, and each answers `None` to what is not its own. A kind sets the
/// fields that it needs, and takes the rest from [`Kind::PLAIN`].
pub(crate) struct Kind {
    /// Those that are written in a file, in the order of its text.
    pub definitions: for<'db> fn(&'db dyn Database, SourceFile) -> Vec<AnyDefinition<'db>>,
    /// The pages of the workbench.
    pub pages: for<'db> fn(&'db dyn Database, &Language<'db>) -> Option<Vec<Tab<'db>>>,
    pub assists: &'static [&'static dyn Assist],
    /// Carries out an operation such as `union`.
    pub apply: for<'db> fn(&Call<'_, 'db>) -> Applied<'db>,
    /// Decides `==` and `<=`. What no kind decides is compared word by word.
    pub compare: for<'db> fn(&Comparison<'_, 'db>) -> Option<Answer>,
    /// Decides a property for a value of another kind, by converting it.
    pub decide: Decide,
}

type Decide =
    for<'db> fn(&'db dyn Database, &Language<'db>, Property) -> Option<Result<Answer, Obstacle>>;

impl Kind {
    pub const PLAIN: Kind = Kind {
        definitions: |_, _| Vec::new(),
        pages: |_, _| None,
        assists: &[],
        apply: |_| None,
        compare: |_| None,
        decide: |_, _, _| None,
    };
}
