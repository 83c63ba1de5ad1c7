//! One submission takes the exam. This runs on a worker's thread, so it runs no book.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::Result;
use indicatif::ProgressBar;

use crate::exam::Exam;
use crate::finding::{Finding, Kind};
use crate::habits::{Answer, Interpreter, Learnt, Probing};
use crate::question::Question;
use crate::running::{Built, CannotStart, Ended, Interrupted, Response, Submission};
use crate::workers::in_parallel;

/// After this many time-outs with no answer at all, the rest would only take time.
const HOPELESS: usize = 8;
const ASKED_AGAIN: usize = 20;

pub enum Sitting {
    /// With a trial for each item of the exam.
    Ran {
        interpreter: Box<Interpreter>,
        habits: Vec<Finding>,
        trials: Vec<Trial>,
    },
    NothingRan(Box<Finding>),
}

pub struct Trial {
    pub answer: Answer,
    pub right: bool,
}

impl Trial {
    pub fn of(interpreter: &Interpreter, question: &Question) -> Result<Trial> {
        let answer = interpreter.ask(question)?;
        Ok(Trial { right: interpreter.is_right(&answer, question), answer })
    }

    pub fn was_run(&self) -> bool {
        !matches!(self.answer.ended, Ended::NotRun(_))
    }
}

pub struct Hall<'h> {
    pub exam: &'h Exam<'h>,
    pub probing: Probing<'h>,
    /// The commands to build and to run, for a submission with none of its own.
    pub commands: (Option<&'h str>, Option<&'h str>),
    /// How many of one submission's programs run at once.
    pub jobs: usize,
    /// It counts the items of all submissions.
    pub bar: ProgressBar,
}

impl Hall<'_> {
    /// Whatever goes wrong with a folder is a finding, so that the others are still graded.
    pub fn sit(&self, folder: Option<&Path>) -> Result<Sitting> {
        let sitting = self.try_to_sit(folder).or_else(|error| {
            if folder.is_none() || error.is::<Interrupted>() {
                return Err(error);
            }
            let name = if error.is::<CannotStart>() { "cannot-start" } else { "cannot-grade" };
            Ok(Sitting::NothingRan(Box::new(Finding::new(
                Kind::Protocol,
                name,
                format!("Nothing was run: {error:#}."),
            ))))
        })?;
        if let Sitting::NothingRan(_) = sitting {
            self.bar.inc(self.exam.items.len() as u64);
        }
        Ok(sitting)
    }

    fn try_to_sit(&self, folder: Option<&Path>) -> Result<Sitting> {
        let options = self.exam.options;
        let time_limit = options.time_limit.unwrap_or(Duration::from_secs(300.max(self.exam.items.len() as u64)));
        let learnt = match Submission::build(folder, self.commands, options.timeout, time_limit)? {
            Built::Ready(submission) => self.probing.learn(submission)?,
            Built::Failed(command, response) => {
                let how = if response.ended == Ended::TimedOut { "ran past the --time-limit" } else { "failed" };
                let says = format!("Nothing was run, since the build `{command}` {how}.");
                Learnt::NothingRuns(Box::new(Finding::new(Kind::Protocol, "build-fails", says).with_printed(&response)))
            }
        };
        Ok(match learnt {
            Learnt::Runs(interpreter, habits) => {
                Sitting::Ran { trials: self.ask_all(&interpreter)?, interpreter, habits }
            }
            Learnt::NothingRuns(finding) => Sitting::NothingRan(finding),
        })
    }

    fn ask_all(&self, interpreter: &Interpreter) -> Result<Vec<Trial>> {
        let (items, timeouts, answers) = (&self.exam.items, AtomicUsize::new(0), AtomicUsize::new(0));
        let ask = |index: usize| {
            self.bar.inc(1);
            if timeouts.load(Ordering::Relaxed) >= HOPELESS && answers.load(Ordering::Relaxed) == 0 {
                return Ok(Trial {
                    answer: Answer::plain(&Response::not_run("every earlier program timed out")),
                    right: false,
                });
            }
            let trial = Trial::of(interpreter, &items[index].question)?;
            if trial.answer.ended == Ended::TimedOut && !trial.right { &timeouts } else { &answers }
                .fetch_add(1, Ordering::Relaxed);
            Ok(trial)
        };
        // What it says of the programs that finish helps to tell its error messages.
        let (finishing, others): (Vec<_>, Vec<_>) =
            (0..items.len()).partition(|&index| items[index].question.always_finishes());
        let mut numbered = Vec::new();
        for batch in [finishing, others] {
            numbered.extend(in_parallel(
                batch.len(),
                self.jobs,
                |at| ask(batch[at]),
                |at, trial| Ok((batch[at], trial)),
            )?);
        }
        numbered.sort_by_key(|(index, _)| *index);
        let mut trials = Vec::from_iter(numbered.into_iter().map(|(_, trial)| trial));
        if self.jobs > 1 {
            self.ask_again_alone(interpreter, &mut trials)?;
        }
        Ok(trials)
    }

    /// Runs can still disturb each other, through a file with an absolute path. If a failure does not
    /// come again on its own, every program is run again.
    fn ask_again_alone(&self, interpreter: &Interpreter, trials: &mut [Trial]) -> Result<()> {
        let again = |index: usize| Trial::of(interpreter, &self.exam.items[index].question);
        let failed = (0..trials.len())
            .filter(|&index| !trials[index].right && matches!(trials[index].answer.ended, Ended::Exited(_)));
        let sample = failed.take(ASKED_AGAIN).map(again).collect::<Result<Vec<_>>>()?;
        if sample.iter().any(|trial| trial.right) {
            for (index, trial) in trials.iter_mut().enumerate() {
                *trial = again(index)?;
            }
        }
        Ok(())
    }
}
