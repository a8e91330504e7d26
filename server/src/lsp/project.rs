//! Requests that cross files. Each gets a database of its own with the open texts and the
//! workspace's files, so the editor's database holds only what is being edited.

use std::path::PathBuf;

use ide::{Analysis, Cancellable, Dialect, FileId, NameKind, OutlineItem, Role};
use tower_lsp::lsp_types::*;

use super::convert::{Text, path_of};
use super::language::symbol_kind;
use crate::files::{Files, grammar_files, identity};
use crate::input::Input;

const MOST_SYMBOLS: usize = 500;

/// Which files on disk a request needs, besides those that are imported.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    None,
    Importers,
    All,
}

pub struct Project {
    analysis: Analysis,
    /// With whether each is open.
    texts: Vec<(FileId, Text, bool)>,
}

impl Project {
    pub fn load(
        open: Vec<(Text, Dialect)>,
        roots: &[PathBuf],
        reach: Reach,
        encoding: super::convert::Encoding,
    ) -> Self {
        let (mut files, mut texts, mut located) = (Files::default(), Vec::new(), Vec::new());
        for (text, dialect) in open {
            let file = files.host.open(dialect, String::from(&text.rope));
            located.push((file, path_of(&text.uri)));
            texts.push((file, text, true));
        }
        let on_disk = |path: &PathBuf, text: &str| {
            Some(Text {
                uri: Url::from_file_path(path).ok()?,
                version: 0,
                rope: text.into(),
                encoding,
            })
        };
        for path in roots
            .iter()
            .filter(|_| reach != Reach::None)
            .flat_map(|root| grammar_files(root))
            .flatten()
        {
            let known = Some(identity(&path));
            let is_wanted = |it: &Input| {
                reach == Reach::All || it.dialect == Dialect::Native && it.text.contains("import")
            };
            let Some(input) = located
                .iter()
                .all(|it| it.1 != known)
                .then(|| Input::read(&path).ok())
                .flatten()
                .filter(is_wanted)
            else {
                continue;
            };
            let file = files.host.open(input.dialect, input.text.clone());
            texts.extend(on_disk(&path, &input.text).map(|text| (file, text, false)));
            located.push((file, known));
        }
        files.link(&located);
        texts.extend(
            files.imported().filter_map(|(file, path)| {
                Some((file, on_disk(path, files.host.text(file))?, false))
            }),
        );
        Project { analysis: files.host.analysis(), texts }
    }

    fn files(&self) -> Vec<FileId> {
        self.texts.iter().map(|it| it.0).collect()
    }

    fn place(&self, place: &TextDocumentPositionParams) -> Option<(FileId, ide::TextSize)> {
        self.texts
            .iter()
            .find(|it| it.1.uri == place.text_document.uri)
            .map(|(file, text, _)| (*file, text.offset(place.position)))
    }

    pub fn occurrences(
        &self,
        place: &TextDocumentPositionParams,
        is_wanted: impl Fn(Role) -> bool,
    ) -> Cancellable<Vec<Location>> {
        let Some((file, offset)) = self.place(place) else { return Ok(Vec::new()) };
        let found = self
            .analysis
            .occurrences_of(file, offset, &self.files())?
            .into_iter()
            .filter(|it| is_wanted(it.role));
        let located = found.filter_map(|it| {
            self.texts
                .iter()
                .find(|text| text.0 == it.file)
                .map(|(_, text, _)| Location::new(text.uri.clone(), text.range(it.range)))
        });
        Ok(located.collect())
    }

    pub fn rename(
        &self,
        params: &RenameParams,
        checks_versions: bool,
    ) -> Cancellable<Result<WorkspaceEdit, String>> {
        let Some((file, offset)) = self.place(&params.text_document_position) else {
            return Ok(Err("The document is not open.".to_owned()));
        };
        Ok(self.analysis.rename(file, offset, params.new_name.trim(), &self.files())?.map(
            |edits| {
                let by_file = self.texts.iter().map(|(file, text, is_open)| {
                    (
                        text.uri.clone(),
                        is_open.then_some(text.version),
                        text.edits(
                            edits
                                .iter()
                                .filter(|it| it.0 == *file)
                                .map(|it| it.1.clone())
                                .collect(),
                        ),
                    )
                });
                let by_file = by_file.filter(|it| !it.2.is_empty());
                if !checks_versions {
                    return WorkspaceEdit::new(
                        by_file.map(|(uri, _, edits)| (uri, edits)).collect(),
                    );
                }
                let changes = by_file.map(|(uri, version, edits)| TextDocumentEdit {
                    text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
                    edits: edits.into_iter().map(OneOf::Left).collect(),
                });
                WorkspaceEdit {
                    document_changes: Some(DocumentChanges::Edits(changes.collect())),
                    ..WorkspaceEdit::default()
                }
            },
        ))
    }

    /// Those whose names hold the letters of `query` in order, the shortest first.
    pub fn symbols(&self, query: &str) -> Cancellable<Vec<SymbolInformation>> {
        let (query, mut found) = (query.to_lowercase(), Vec::new());
        for (file, text, _) in &self.texts {
            let outline = self.analysis.outline(*file)?;
            let nested = outline.iter().flat_map(|top| {
                [(top, None)]
                    .into_iter()
                    .chain(top.children.iter().map(|it| (it, Some(top.name.clone()))))
            });
            let matches = |it: &(&OutlineItem, _)| {
                let name = it.0.name.to_lowercase();
                let mut letters = name.chars();
                it.0.kind != NameKind::State
                    && query.chars().all(|wanted| letters.any(|it| it == wanted))
            };
            #[allow(deprecated, reason = "the protocol's struct still has the field")]
            found.extend(nested.filter(matches).map(|(item, container_name)| SymbolInformation {
                name: item.name.clone(),
                kind: symbol_kind(item.kind),
                tags: None,
                deprecated: None,
                location: Location::new(text.uri.clone(), text.range(item.name_range)),
                container_name,
            }));
        }
        found.sort_by_key(|it| it.name.len());
        found.truncate(MOST_SYMBOLS);
        Ok(found)
    }
}
