use denote::{Lang, Options};
use denote_kernel::Kind;
use pretty_assertions::assert_eq;
use xtask::{cases, coverage, differences, docs, examples, observe, root};

#[test]
fn every_case_passes() {
    let failures = cases::built_in()
        .unwrap()
        .into_iter()
        .filter_map(|case| Some(format!("{}\n{}", case.id, case.failure().unwrap()?)));
    let failures: Vec<_> = failures.collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_cross_book_case_passes() {
    for case in differences::load().unwrap() {
        assert_eq!(case.failure().unwrap(), None, "{}", case.id());
    }
}

#[test]
fn the_cases_apply_every_equation_and_take_every_branch() {
    let all = cases::built_in().unwrap();
    for &lang in Lang::ALL {
        assert_eq!(coverage::coverage(lang, &all).unwrap().missing, [""; 0]);
        let first: Vec<_> = all.iter().filter(|case| case.lang == lang).take(1).cloned().collect();
        assert!(!coverage::coverage(lang, &first).unwrap().missing.is_empty(), "one case cannot cover {lang}");
    }
}

#[test]
fn a_watched_run_ends_alike_and_applies_an_equation_that_its_case_names() {
    for case in cases::built_in().unwrap() {
        let (seen, outcome) = observe::observe(&case).unwrap();
        assert_eq!(outcome.name(), case.entry.expect.outcome, "{}", case.id);
        let mut named = case.entry.rules.iter().filter_map(|id| case.book().rule(id));
        assert!(
            outcome == denote::Outcome::Rejected
                || named.any(|rule| rule.kind == Kind::Auxiliary || seen.applies(rule.id)),
            "{}",
            case.id
        );
    }
}

#[test]
fn every_example_runs_and_is_in_its_books_own_grammar() {
    let all = examples::load().unwrap();
    assert_eq!(all.len() + 1, root().join("examples").read_dir().unwrap().count(), "each example is in the index");
    for example in all {
        let (lang, program, mut output) = (example.lang().unwrap(), example.program().unwrap(), Vec::new());
        let options = Options::new().strict(true).max_steps(example.max_steps.unwrap_or(100_000));
        let report = denote::run_streaming(lang, &program, &options, example.input.as_bytes(), &mut output).unwrap();
        assert_eq!(
            (report.outcome.name(), String::from_utf8(output).unwrap()),
            (example.outcome.as_deref().unwrap_or("finished"), example.output)
        );
    }
}

#[test]
fn generated_docs_are_fresh() {
    let stale: Vec<_> = docs::stale().unwrap().into_iter().map(|(path, _)| path).collect();
    assert!(stale.is_empty(), "run `cargo xtask docs` for {stale:?}");
}
