//! Every `console` block in the README and in docs/ shows what its command really prints.
//!
//! This checks layout. The values are checked against the equations elsewhere. To take a new
//! layout, run with `UPDATE_DOCS=1` and read the change.

use std::fs;

use pretty_assertions::assert_eq;

use crate::{ROOT, denote};

const FENCE: &str = "```console\n";

fn replayed(block: &str) -> String {
    let replay = |line: &str| {
        let typed = line.strip_prefix("$ denote ")?;
        let words = |(index, piece): (usize, _)| {
            if index % 2 == 1 { vec![piece] } else { str::split_whitespace(piece).collect() }
        };
        let ran = denote(&typed.split('\'').enumerate().flat_map(words).collect::<Vec<_>>());
        Some(format!("{line}\n{}{}", ran.out, ran.err))
    };
    block.lines().filter_map(replay).collect()
}

#[test]
fn shown_output_is_real() {
    let pages = fs::read_dir(format!("{ROOT}/docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([format!("{ROOT}/README.md").into()]);
    let mut blocks = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        let mut pieces = text.split(FENCE);
        let mut fresh = pieces.next().unwrap().to_owned();
        for (block, rest) in pieces.map(|piece| piece.split_once("```").unwrap()) {
            fresh += &format!("{FENCE}{}```{rest}", replayed(block));
            blocks += 1;
        }
        if std::env::var_os("UPDATE_DOCS").is_some() {
            fs::write(&page, &fresh).unwrap();
        } else {
            assert_eq!(text, fresh, "{}", page.display());
        }
    }
    assert!(blocks >= 5);
}
