//! The name of a file for a code host, which knows it by its path from the repository's root.

use std::env;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode, utf8_percent_encode};
use url::Url;

use crate::cli::input::Input;

const NOT_IN_A_SEGMENT: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
/// Browsers allow these in a path, and so does [`Url`], but RFC 3986 does not.
const NOT_IN_A_URI: &AsciiSet = &AsciiSet::EMPTY.add(b'[').add(b']').add(b'|').add(b'^');

pub enum ReviewPath {
    InRepository(PathBuf),
    /// In no repository, and so named as the user named it.
    AsGiven(PathBuf),
}

impl ReviewPath {
    pub fn of(input: &Input) -> Self {
        let Some(path) = &input.path else {
            return ReviewPath::AsGiven(PathBuf::from(&input.name));
        };
        // A link may lead out of the repository, which then knows the file by the link's name.
        let names = [path.canonicalize().ok(), in_real_folder(path), without_parents(path)];
        let within = names.iter().flatten().find_map(|name| from_root(name));
        within.map_or_else(|| ReviewPath::AsGiven(path.clone()), ReviewPath::InRepository)
    }

    fn as_path(&self) -> &Path {
        match self {
            ReviewPath::InRepository(path) | ReviewPath::AsGiven(path) => path,
        }
    }

    fn segments(&self) -> impl Iterator<Item = Component<'_>> {
        self.as_path().components().filter(|segment| *segment != Component::CurDir)
    }

    pub fn with_slashes(&self) -> String {
        let path: PathBuf = self.segments().collect();
        path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
    }

    pub fn uri(&self) -> String {
        if let Ok(url) = Url::from_file_path(self.as_path()) {
            return utf8_percent_encode(url.as_str(), NOT_IN_A_URI).to_string();
        }
        let encoded = self.segments().map(|segment| {
            percent_encode(segment.as_os_str().as_encoded_bytes(), NOT_IN_A_SEGMENT).to_string()
        });
        encoded.collect::<Vec<_>>().join("/")
    }
}

fn in_real_folder(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}

/// Absolute, with its links kept. Behind a link, `..` could lead anywhere.
fn without_parents(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    path.components().all(|segment| segment != Component::ParentDir).then_some(path)
}

/// The repository that the command runs in comes first, so that a submodule's files keep the
/// submodule's folder in their paths. A checkout in GitHub Actions may have no `.git`.
fn from_root(file: &Path) -> Option<PathBuf> {
    let current = env::current_dir().and_then(|folder| folder.canonicalize()).ok();
    let workspace =
        env::var_os("GITHUB_WORKSPACE").and_then(|it| Path::new(&it).canonicalize().ok());
    let roots = [current.as_deref().and_then(root_above), root_above(file), workspace.as_deref()];
    roots.into_iter().flatten().find_map(|root| file.strip_prefix(root).ok()).map(Path::to_owned)
}

/// In a submodule or a linked work tree, `.git` is a file.
fn root_above(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| folder.join(".git").exists())
}
