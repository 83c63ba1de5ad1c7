//! Damaged programs never cause a panic. The fuzz targets go further; this is their quick, seeded part.

use denote::{Lang, Options};

use crate::{ROOT, on_file};

const PIECES: [&str; 24] = [
    "(",
    ")",
    ";",
    ":=",
    "\"",
    "'",
    "’",
    "\\",
    "\n",
    "\r",
    "#",
    "--",
    "-",
    "ﬁ",
    "é",
    "\u{200b}",
    "数",
    "0",
    "99999999999999999999",
    ".",
    "end",
    "WHILE",
    " ee ",
    "[",
];

fn damaged_examples(count: usize) -> Vec<(Lang, Vec<u8>)> {
    let mut paths: Vec<_> =
        std::fs::read_dir(format!("{ROOT}/examples")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path: &std::path::PathBuf| {
        Some((path.extension()?.to_str()?.parse::<Lang>().ok()?, std::fs::read(path).unwrap()))
    };
    let (examples, mut rng): (Vec<_>, _) = (paths.iter().filter_map(read).collect(), fastrand::Rng::with_seed(11));
    let damage = |_| {
        let (lang, mut bytes) = rng.choice(&examples).unwrap().clone();
        for _ in 0..rng.usize(1..3) {
            let start = rng.usize(..=bytes.len());
            let end = (start + rng.usize(..4)).min(bytes.len());
            bytes.splice(
                start..end,
                if rng.u8(..10) == 0 { vec![rng.u8(..)] } else { rng.choice(PIECES).unwrap().into() },
            );
        }
        (lang, bytes)
    };
    (0..count).map(damage).collect()
}

#[test]
fn the_library_never_panics() {
    let mut accepted = 0;
    for (lang, bytes) in damaged_examples(4000) {
        let Ok(text) = denote::decode(&bytes) else { continue };
        let report =
            denote::run_streaming(lang, &text, &Options::new().max_steps(200), "3 4".as_bytes(), std::io::sink())
                .unwrap();
        let rejected =
            denote::check(lang, &text, &Options::new()).unwrap().iter().any(|problem| problem.severity == "error");
        assert_eq!(rejected, report.outcome == denote::Outcome::Rejected, "{text}");
        accepted += usize::from(!rejected);
    }
    assert!(accepted > 100, "only {accepted} programs were run");
}

#[test]
fn no_command_panics() {
    let verbs = [
        &["check"][..],
        &["trace", "--max-steps", "50"],
        &["compare", "--max-steps", "50"],
        &["fixpoint", "--max-steps", "50"],
    ];
    for ((lang, bytes), verb) in damaged_examples(400).into_iter().zip(verbs.iter().cycle()) {
        let ran = on_file(verb, &format!("a.{lang}"), &bytes);
        assert!(
            (0..=5).contains(&ran.code) && !ran.err.contains("panicked"),
            "{ran:?}\n{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}
