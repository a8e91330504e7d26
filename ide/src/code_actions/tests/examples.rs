//! Runs the example that opens the file of each assist. `UPDATE_EXPECT=1` rewrites its result.

use std::path::{Path, PathBuf};

use crate::assist::Assist;
use crate::kinds;
use crate::testing::assisted;

/// The files in the folders named `assists`.
fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let is_assist = |path: &PathBuf| folder.ends_with("assists") && !path.ends_with("mod.rs");
    paths
        .flat_map(|path| {
            if path.is_dir() { files(&path) } else { Vec::from_iter(Some(path).filter(is_assist)) }
        })
        .collect()
}

#[test]
fn each_assist_does_what_its_file_shows() {
    const FENCE: &str = "//! ```";
    let files = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let name_of = |path: &PathBuf| path.file_stem().unwrap().to_str().unwrap().replace('_', "-");
    for name in kinds::assists().map(Assist::name) {
        assert!(
            files.iter().any(|path| name_of(path) == name),
            "`{name}` has no file of that name"
        );
    }
    for path in files {
        let text = std::fs::read_to_string(&path).unwrap();
        let mut pieces: Vec<_> = text.splitn(5, FENCE).map(str::to_owned).collect();
        assert_eq!(pieces.len(), 5, "{path:?} must open with a text before and a text after");
        let lines =
            pieces[1].lines().skip(1).map(|line| format!("{}\n", line.get(4..).unwrap_or("")));
        let before: String = lines.collect();
        let mut namesakes = kinds::assists().filter(|assist| assist.name() == name_of(&path));
        let after = namesakes.find_map(|assist| assisted(assist, &before));
        let after = after.unwrap_or_else(|| panic!("{path:?} is not offered on its own example"));
        let lines = after.lines().map(|line| format!("//! {line}").trim_end().to_owned() + "\n");
        pieces[3] = format!("text\n{}", lines.collect::<String>());
        expect_test::expect_file![path].assert_eq(&pieces.join(FENCE));
    }
}
