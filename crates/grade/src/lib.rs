//! Grades an outside interpreter, on the suite or on random programs.
//!
//! This crate is internal; the stable interface is the `denote` crate.

mod blame;
mod fairness;
mod process;
mod report;

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum};
use denote_cases::{Case, Derivation, Expect, Grammar};
use denote_dialect::Dialect;
use indicatif::ProgressBar;

use self::fairness::{Category, Question};
use self::process::{Ended, Interpreter, Response};
use self::report::{Finding, Grades};

/// After this many time-outs with no answer at all, the rest would only take time.
const HOPELESS: usize = 8;
const MAX_FINDINGS: usize = 3;
const TIME_TO_SHRINK: Duration = Duration::from_secs(20);

#[derive(Args)]
#[group(id = "grading")]
pub struct Options {
    /// Compare it with Denote on this many generated programs, in place of the cases
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub random: Option<u32>,
    /// The seed for --random [default: a new one, which is reported]
    #[arg(long, value_name = "S", requires = "random")]
    seed: Option<u64>,
    /// Also judge what is left out for fairness
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    include: Vec<Category>,
    /// Compare outputs without their white space
    #[arg(long)]
    ignore_whitespace: bool,
    /// Leave out runs whose integers do not fit in so many bits
    #[arg(long, value_name = "32|64", value_parser = ["32", "64"], hide_possible_values = true)]
    int_bits: Option<String>,
    /// Seconds allowed for one program
    #[arg(long, value_name = "SECONDS", default_value = "3", value_parser = seconds)]
    timeout: Duration,
    /// How many programs to run at once [default: the number of cores]
    #[arg(long, value_name = "N")]
    jobs: Option<std::num::NonZeroUsize>,
    /// How to report
    #[arg(long, value_name = "F", default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Junit,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("give a positive number of seconds")
}

/// A question with the interpreter's response.
struct Trial {
    question: Question,
    response: Response,
    passed: bool,
}

struct Examiner<'o> {
    dialect: &'o dyn Dialect,
    options: &'o Options,
    interpreter: Interpreter,
}

impl<'o> Examiner<'o> {
    fn new(dialect: &'o dyn Dialect, command: &str, options: &'o Options) -> Result<Examiner<'o>> {
        Ok(Examiner { dialect, options, interpreter: Interpreter::new(command, options.timeout)? })
    }

    fn ask(&self, question: Question) -> Result<Trial> {
        let response = self.interpreter.run(&question.case)?;
        Ok(Trial { passed: question.accepts(&response, self.options.ignore_whitespace), question, response })
    }

    /// Asks in parallel, and gives the trials in the order of the questions.
    fn ask_all(&self, questions: Vec<Question>) -> Result<Vec<Trial>> {
        let bar = ProgressBar::new(questions.len() as u64);
        let queue = Mutex::new(questions.into_iter().enumerate());
        let (timeouts, answers) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let work = || -> Result<Vec<(usize, Trial)>> {
            let mut trials = Vec::new();
            while let Some((index, question)) = queue.lock().ok().and_then(|mut queue| queue.next()) {
                let hopeless = timeouts.load(Ordering::Relaxed) >= HOPELESS && answers.load(Ordering::Relaxed) == 0;
                let trial = if hopeless {
                    Trial { question, response: Response::not_run(), passed: false }
                } else {
                    self.ask(question)?
                };
                if !hopeless {
                    if trial.response.ended == Ended::TimedOut && !trial.passed { &timeouts } else { &answers }
                        .fetch_add(1, Ordering::Relaxed);
                }
                trials.push((index, trial));
                bar.inc(1);
            }
            Ok(trials)
        };
        let jobs =
            self.options.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(2, usize::from).min(256);
        let done: Result<Vec<_>> = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
            workers
                .into_iter()
                .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        bar.finish_and_clear();
        let mut trials: Vec<_> = done?.into_iter().flatten().collect();
        trials.sort_by_key(|(index, _)| *index);
        Ok(trials.into_iter().map(|(_, trial)| trial).collect())
    }

    /// The question that a generated program asks, if it is a fair one.
    fn question(&self, grammar: &Grammar, derivation: &Derivation, name: String) -> Result<Option<Question>> {
        Ok(Question::new(grammar.case(derivation, name), self.dialect, self.options)?
            .ok()
            .filter(|question| question.ends))
    }

    fn shrink(&self, grammar: &Grammar, derivation: &Derivation, name: &str) -> Result<Option<Trial>> {
        let (deadline, mut smallest) = (Instant::now() + TIME_TO_SHRINK, None);
        grammar.shrink(derivation.clone(), |candidate| {
            let question =
                if Instant::now() < deadline { self.question(grammar, candidate, name.to_owned())? } else { None };
            let failing = question.map(|question| self.ask(question)).transpose()?.filter(|trial| !trial.passed);
            Ok(failing.map(|trial| smallest = Some(trial)).is_some())
        })?;
        Ok(smallest)
    }
}

pub fn grade_suite(dialect: &dyn Dialect, command: &str, cases: Vec<Case>, options: &Options) -> Result<bool> {
    let (book, examiner) = (dialect.book(), Examiner::new(dialect, command, options)?);
    let (mut questions, mut skipped) = (Vec::new(), Vec::new());
    for case in cases {
        if let Some(account) = case.failure(dialect)? {
            bail!("the case {} contradicts the equations, so it cannot judge anyone:\n{}", case.id, account);
        }
        let id = case.id.clone();
        match Question::new(case, dialect, options)? {
            Ok(question) => questions.push(question),
            Err(reason) => skipped.push((id, reason)),
        }
    }
    ensure!(!questions.is_empty(), "every selected case is left out for fairness; see --include");
    let trials = examiner.ask_all(questions)?;
    Grades { book, seed: None, findings: blame::by_named_rules(&trials), trials: &trials, skipped }.print(options)
}

pub fn grade_random(dialect: &dyn Dialect, command: &str, count: u32, options: &Options) -> Result<bool> {
    let (grammar, examiner) = (Grammar::load(dialect.book().name)?, Examiner::new(dialect, command, options)?);
    let seed = options.seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
    let (mut rng, mut derivations, mut questions) = (fastrand::Rng::with_seed(seed), Vec::new(), Vec::new());
    let mut failing = 0;
    while questions.len() < count as usize {
        let derivation = grammar.generate(&mut rng);
        let question = examiner.question(&grammar, &derivation, format!("seed-{seed}-{}", questions.len() + 1))?;
        // An error is judged only by its exit status, so most programs should finish.
        if let Some(question) = question.filter(|question| question.finishes() || 4 * failing <= questions.len()) {
            failing += usize::from(!question.finishes());
            derivations.push(derivation);
            questions.push(question);
        }
    }
    let trials = examiner.ask_all(questions)?;

    let mut unexplained: Vec<_> = trials.iter().zip(&derivations).filter(|(trial, _)| trial.is_evidence()).collect();
    unexplained.sort_by_key(|(trial, _)| std::cmp::Reverse(trial.question.case.entry.program.len()));
    let mut findings: Vec<Finding> = Vec::new();
    while let Some((trial, derivation)) = unexplained.pop().filter(|_| findings.len() < MAX_FINDINGS) {
        let shrunk = examiner.shrink(&grammar, derivation, &trial.question.case.entry.name)?;
        let smallest = shrunk.as_ref().unwrap_or(trial);
        let rules = blame::by_statistics(smallest, &trials);
        unexplained.retain(|(other, _)| !rules.iter().any(|rule| other.question.involves(rule)));
        findings.push(Finding {
            saved: Some(saved(&smallest.question.case, dialect, &rules)?),
            ..Finding::new(rules, smallest, 1)
        });
    }
    Grades { book: dialect.book(), seed: Some(seed), findings, trials: &trials, skipped: Vec::new() }.print(options)
}

impl Trial {
    /// It was run, and failed.
    fn is_evidence(&self) -> bool {
        !self.passed && self.response.ended != Ended::NotRun
    }
}

/// A generated program as a case file, with what the equations give as its expectation.
fn saved(case: &Case, dialect: &dyn Dialect, rules: &[&str]) -> Result<String> {
    let (mut case, all) = (case.clone(), Expect::of(&case.run(dialect)?));
    let has_output = dialect.book().keeps.output;
    case.entry.rules = rules.iter().map(|&rule| rule.to_owned()).collect();
    case.entry.max_steps = None;
    case.entry.expect = Expect {
        steps: None,
        meaning: None,
        output: all.output.filter(|_| has_output),
        store: all.store.filter(|_| !has_output),
        ..all
    };
    case.to_toml()
}

/// Grades `command` on the built-in cases, or on random programs if the options ask for them.
pub fn grade(dialect: &dyn Dialect, command: &str, options: &Options) -> Result<bool> {
    match options.random {
        Some(count) => grade_random(dialect, command, count, options),
        None => grade_suite(dialect, command, denote_cases::built_in(dialect.book().name, dialect.book())?, options),
    }
}
